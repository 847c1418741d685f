package dev.ovenbird.line;

import dev.ovenbird.text.Printable;

/** A replan failed. The line's state is whole, and it will try again by itself. */
public final class PlanningException extends RuntimeException {

  private static final long serialVersionUID = 1L;

  private static final int MAX_MESSAGE_CHARS = 500;

  PlanningException(Throwable cause) {
    super(Printable.shortened(cause.toString(), MAX_MESSAGE_CHARS), cause);
  }
}
