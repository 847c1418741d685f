package dev.ovenbird.text;

/** Keeps users' text from sending commands to a terminal or breaking a line of output. */
public final class Printable {

  private static final int QUOTED_LENGTH = 40;

  private Printable() {}

  /** The text, with control and direction characters written out as escapes. */
  public static String of(String text) {
    if (isPrintable(text)) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      out.append(isControl(c) ? escape(c) : String.valueOf(c));
    }
    return out.toString();
  }

  /** Whether {@link #of} would leave the text as it is. */
  public static boolean isPrintable(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (isControl(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** The text for use in a message: printable, cut short if long, and in quotes. */
  public static String quoted(String text) {
    return '"' + shortened(text, QUOTED_LENGTH) + '"';
  }

  /** The printable text, with an ellipsis in place of what passes the given length. */
  public static String shortened(String text, int length) {
    if (text.codePointCount(0, text.length()) <= length) {
      return of(text);
    }
    return of(text.substring(0, text.offsetByCodePoints(0, Math.max(0, length - 1)))) + "…";
  }

  /** Whether a terminal would act on the character, or XML could not hold it. */
  public static boolean isControl(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069)
        || c >= 0xfffe;
  }

  private static String escape(char c) {
    return switch (c) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u%04x".formatted((int) c);
    };
  }
}
