package dev.ovenbird.ops;

import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.MachinePool;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a machine is doing, in one word. */
enum MachineState {
  RUNNING,
  ASSIGNED,
  IDLE,
  DOWN;

  /** By machine id, in the line's order. Down outweighs a batch that is still open. */
  static Map<String, MachineState> on(MachinePool floor) {
    Map<String, MachineState> busy = new HashMap<>();
    for (FirmBatch batch : floor.open()) {
      if (batch.stage() == FirmBatch.Stage.RUNNING) {
        busy.put(batch.machineId(), RUNNING);
      } else {
        busy.putIfAbsent(batch.machineId(), ASSIGNED);
      }
    }
    Map<String, MachineState> states = new LinkedHashMap<>();
    for (var machine : floor.spec().machines()) {
      String id = machine.id();
      states.put(id, floor.downtime(id).isPresent() ? DOWN : busy.getOrDefault(id, IDLE));
    }
    return states;
  }

  int countIn(Map<String, MachineState> states) {
    return (int) states.values().stream().filter(this::equals).count();
  }
}
