package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.state.LineStatus;

/**
 * How well a line has been hearing from the plant. Silence from a machine proves nothing while its
 * report may be on the way.
 *
 * @param connectedSince since when input has been reaching the line without a break
 * @param reportsReadUpTo every report sent before this time has been applied
 */
public record InputProgress(long connectedSince, long reportsReadUpTo) {

  /** For a plant whose input reaches the line at once, and always has. */
  public static final InputProgress COMPLETE =
      new InputProgress(-LineStatus.NEVER, LineStatus.NEVER);
}
