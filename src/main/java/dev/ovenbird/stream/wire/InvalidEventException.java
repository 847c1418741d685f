package dev.ovenbird.stream.wire;

/** An event that was read, but has an impossible value. The message starts with the field. */
public final class InvalidEventException extends IllegalArgumentException {

  private static final long serialVersionUID = 1L;

  public InvalidEventException(String field, String problem) {
    super(field + ": " + problem);
  }
}
