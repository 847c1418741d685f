package dev.ovenbird.stream.topology;

import dev.ovenbird.line.state.LineStatus;

/**
 * Tells up to which of the lines' times all reports have been read. The gate knows that by the wall
 * clock, and the lines' clock may run at another pace or stand still. So this notes one moment on
 * both clocks, waits until the gate has passed it, and notes the next.
 */
final class ReportReadTime {

  private long markedWallTime = Long.MIN_VALUE;
  private long markedLineTime = -LineStatus.NEVER;
  private long readUpTo = -LineStatus.NEVER;

  long readUpTo(long readUpToWallTime, long wallTime, long lineTime) {
    if (readUpToWallTime >= wallTime) {
      readUpTo = lineTime;
    } else if (readUpToWallTime >= markedWallTime) {
      readUpTo = Math.max(readUpTo, markedLineTime);
      markedWallTime = wallTime;
      markedLineTime = lineTime;
    }
    return readUpTo;
  }
}
