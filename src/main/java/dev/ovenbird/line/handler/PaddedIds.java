package dev.ovenbird.line.handler;

import java.util.Optional;

/** Ids are compared exactly, so blanks around one make it another. They are hard to see. */
public final class PaddedIds {

  private PaddedIds() {}

  /** Empty unless the id starts or ends with a blank. */
  public static Optional<String> warning(String field, String id) {
    return strip(id).equals(id)
        ? Optional.empty()
        : Optional.of(
            "%s: \"%s\" starts or ends with a blank, so it is not the same as \"%s\"."
                .formatted(field, id, strip(id)));
  }

  /** Unlike {@link String#strip}, this also drops no-break spaces and padding with NUL. */
  static String strip(String id) {
    int start = 0;
    int end = id.length();
    while (start < end && isBlank(id.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(id.charAt(end - 1))) {
      end--;
    }
    return id.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || Character.isSpaceChar(c);
  }
}
