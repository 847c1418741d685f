package dev.ovenbird.files.table;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * What overrides the usual reading of one table's headings.
 *
 * @param headings the heading that the user gave for a column; an empty one switches the column off
 * @param unreadable headings that were tried, and whose cells could not be read
 */
public record ColumnChoices(Map<Column, String> headings, Set<String> unreadable) {

  public static final ColumnChoices NONE = new ColumnChoices(Map.of(), Set.of());

  public ColumnChoices without(String heading) {
    Set<String> more = new HashSet<>(unreadable);
    more.add(heading);
    return new ColumnChoices(headings, more);
  }
}
