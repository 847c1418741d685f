package dev.ovenbird.line.input;

import java.util.OptionalLong;

/** A controller says that its machine went down or came up. */
public record MachineNotice(String machineId, boolean down, long time, OptionalLong expectedUp)
    implements Input {

  /**
   * The later notice stands. UP wins a tie: a machine wrongly thought up is found out when it does
   * not start its batch, but one wrongly thought down would stay idle for good.
   */
  public boolean overrules(MachineNotice other) {
    return time > other.time || (time == other.time && other.down);
  }
}
