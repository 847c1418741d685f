package dev.ovenbird.files.table;

import java.util.ArrayList;
import java.util.List;

/** What the user should know of how files were read. */
public final class Remarks {

  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Says how something was read that is probably right. */
  public void note(String text) {
    notes.add(text);
  }

  /** Points to something that the user should check. */
  public void warn(String text) {
    warnings.add(text);
  }

  public Remarks copy() {
    Remarks copy = new Remarks();
    copy.notes.addAll(notes);
    copy.warnings.addAll(warnings);
    return copy;
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
