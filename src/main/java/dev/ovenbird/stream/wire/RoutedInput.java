package dev.ovenbird.stream.wire;

import dev.ovenbird.line.input.Input;

/** A record of the re-key topic, keyed by line id. It is written in the stored format. */
public sealed interface RoutedInput {

  /** The key of a record whose line could not be read. */
  String NO_LINE = "";

  /** An input for the line. */
  record Valid(Origin origin, Input input) implements RoutedInput {}

  /** A record that is no event of its topic. */
  record Undecodable(Origin origin, String reason) implements RoutedInput {

    /** A decoder's message may quote its input. */
    private static final int MAX_REASON_CHARS = 4_096;

    public Undecodable {
      reason = reason.substring(0, Math.min(reason.length(), MAX_REASON_CHARS));
    }
  }

  /** An event with an impossible field. */
  record Invalid(Origin origin, String reason) implements RoutedInput {}
}
