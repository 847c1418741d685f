package dev.ovenbird.text;

/**
 * A file, flag or setting that the user must correct. The message names the cause and the remedy;
 * the command line prints it as it stands and exits with 2.
 */
public class BadInputException extends IllegalArgumentException {

  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** For a flag whose value cannot be read. */
  public static BadInputException notUnderstood(String flag, String value, String examples) {
    return new BadInputException(
        "%s %s is not understood. Write it like %s."
            .formatted(flag, Printable.quoted(value), examples));
  }
}
