package dev.ovenbird.line.view;

import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.MachinePool;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a machine is doing, in one word. */
public enum MachineState {
  RUNNING,
  ASSIGNED,
  IDLE,
  DOWN;

  /** By machine id, in the line's order. A machine that is down is DOWN, even with a batch open. */
  public static Map<String, MachineState> on(MachinePool pool) {
    Map<String, MachineState> busy = new HashMap<>();
    for (FirmBatch batch : pool.openBatches()) {
      if (batch.stage() == FirmBatch.Stage.RUNNING) {
        busy.put(batch.machineId(), RUNNING);
      } else {
        busy.putIfAbsent(batch.machineId(), ASSIGNED);
      }
    }
    Map<String, MachineState> states = new LinkedHashMap<>();
    for (var machine : pool.spec().machines()) {
      String id = machine.id();
      states.put(id, pool.downNotice(id).isPresent() ? DOWN : busy.getOrDefault(id, IDLE));
    }
    return states;
  }

  public int countIn(Map<String, MachineState> states) {
    return (int) states.values().stream().filter(this::equals).count();
  }
}
