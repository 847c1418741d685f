package dev.ovenbird.files;

import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;

/** A value and where it stands, so that every complaint can name both. */
record Cell(String file, long row, Column column, String text) {

  boolean isBlank() {
    return text.isEmpty();
  }

  Cell withText(String other) {
    return new Cell(file, row, column, other);
  }

  /** Such as {@code jobs.csv row 8, column due: "soon"}. */
  String describe() {
    return "%s row %d, column %s: %s".formatted(file, row, column, Printable.quoted(text));
  }

  /** An error that goes on from {@link #describe}. */
  BadInputException refuse(String complaint) {
    return new BadInputException(describe() + " " + complaint);
  }
}
