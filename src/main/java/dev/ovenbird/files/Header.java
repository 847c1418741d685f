package dev.ovenbird.files;

import dev.ovenbird.text.Durations;
import java.text.Normalizer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A row read as the names of the columns.
 *
 * @param positions where each known column stands, from 0
 * @param units what headings such as {@code Processing (min)} say
 * @param repeated known columns that stand twice
 */
record Header(
    long row,
    List<String> headings,
    Map<Column, Integer> positions,
    Map<Column, Duration> units,
    List<Column> repeated) {

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{N}]+");

  static Header of(long row, List<String> headings) {
    List<Heading> read = headings.stream().map(Heading::of).toList();
    List<String> names = read.stream().map(Heading::name).toList();
    Map<Column, Integer> positions = new EnumMap<>(Column.class);
    Map<Column, Duration> units = new EnumMap<>(Column.class);
    List<Column> repeated = new ArrayList<>();
    for (Column column : Column.values()) {
      for (String spelling : column.spellings()) {
        int position = names.indexOf(spelling);
        if (position >= 0 && (column.holdsTime() || read.get(position).unit().isEmpty())) {
          positions.put(column, position);
          read.get(position).unit().ifPresent(unit -> units.put(column, unit));
          if (names.lastIndexOf(spelling) != position) {
            repeated.add(column);
          }
          break;
        }
      }
    }
    return new Header(row, headings, positions, units, repeated);
  }

  /** The columns that nothing reads. One without a heading counts only if it holds values. */
  List<String> unused(BitSet filled) {
    List<String> unused = new ArrayList<>();
    for (int i = 0; i < headings.size(); i++) {
      if (headings.get(i).isEmpty() ? filled.get(i) : !positions.containsValue(i)) {
        unused.add(
            headings.get(i).isEmpty() ? "number " + (i + 1) + " (no heading)" : headings.get(i));
      }
    }
    return unused;
  }

  /** The words of a heading or a unit, in lower case and without brackets or other marks. */
  static List<String> words(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return Arrays.stream(BETWEEN_WORDS.split(plain, -1)).filter(word -> !word.isEmpty()).toList();
  }

  private record Heading(String name, Optional<Duration> unit) {

    static Heading of(String text) {
      List<String> words = words(text);
      int last = words.size() - 1;
      // In "due day" or "release week" the last word says what the column is, not its unit.
      Optional<Duration> unit =
          last > 0 && !List.of("day", "week").contains(words.get(last))
              ? Durations.unit(words.get(last))
              : Optional.empty();
      return new Heading(String.join("", unit.isPresent() ? words.subList(0, last) : words), unit);
    }
  }
}
