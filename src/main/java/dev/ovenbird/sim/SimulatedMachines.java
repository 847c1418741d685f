package dev.ovenbird.sim;

import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.model.Machine;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A controller for each machine of a line. */
public final class SimulatedMachines {

  private final Map<String, MachineController> byId = new LinkedHashMap<>();
  private final List<MachineController> inOrder;

  public SimulatedMachines(
      List<Machine> machines, Function<AssignedBatch, MachineController.Result> resultOf) {
    machines.forEach(each -> byId.put(each.id(), new MachineController(each.id(), resultOf)));
    inOrder = List.copyOf(byId.values());
  }

  /** In the order in which the machines were given. */
  public List<MachineController> controllers() {
    return inOrder;
  }

  public Optional<MachineController> controller(String machineId) {
    return Optional.ofNullable(byId.get(machineId));
  }

  /** Runs every machine up to the given time, and returns what they report. */
  public List<Input> runUntil(long now) {
    List<Input> reports = new ArrayList<>();
    for (MachineController controller : inOrder) {
      if (controller.nextReportAt() <= now) {
        reports.addAll(controller.runUntil(now));
      }
    }
    return reports;
  }

  long nextReportAt() {
    long next = LineStatus.NEVER;
    for (MachineController controller : inOrder) {
      next = Math.min(next, controller.nextReportAt());
    }
    return next;
  }
}
