package dev.ovenbird.line;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.PlantBooks.Run;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.model.Machine;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What each oven is set up for, wherever the line has been told so beyond doubt. A stray run, of a
 * revoked sheet or in the wrong oven, leaves that open until a later sheet has run as it should.
 */
final class SetupBooks {

  private final Map<String, Optional<String>> certain = new HashMap<>();
  private final Map<String, Long> lastStray = new HashMap<>();
  private final Set<String> haveRun = new HashSet<>();

  void define(LineSpec before, LineSpec next) {
    for (Machine oven : next.machines()) {
      Optional<String> named = oven.family();
      boolean renamed =
          named.isPresent() && !named.equals(before.machine(oven.id()).flatMap(Machine::family));
      if (!before.has(oven.id()) || renamed) {
        haveRun.remove(oven.id());
      }
      if (haveRun.contains(oven.id())) {
        continue;
      }
      // A stray load may still be in the oven, whatever the definition says.
      if (lastStray.containsKey(oven.id())) {
        certain.remove(oven.id());
      } else {
        certain.put(oven.id(), named);
      }
    }
  }

  /** The line hears that a run has started or ended. */
  void hear(Run run, long now) {
    FirmBatch batch = run.sheet.batch;
    boolean proper =
        !run.sheet.revoked && run.sheet.runs.size() == 1 && run.oven.equals(batch.machineId());
    if (proper && lastStray.getOrDefault(run.oven, 0L) < batch.since()) {
      haveRun.add(run.oven);
      certain.put(run.oven, Optional.of(batch.family()));
      return;
    }
    for (String oven : List.of(run.oven, batch.machineId())) {
      haveRun.add(oven);
      certain.remove(oven);
      lastStray.put(oven, now);
    }
  }

  /** Returns whether the books could tell, and the batch needs a set-up. */
  boolean check(FirmBatch assigned, LineSpec spec) {
    if (!certain.containsKey(assigned.machineId())) {
      return false;
    }
    Optional<String> family = certain.get(assigned.machineId());
    assertThat(assigned.setup())
        .as("set-up of %s after %s", assigned, family)
        .isEqualTo(OvenRules.setup(spec, family, assigned.family()));
    return assigned.setup() > 0;
  }
}
