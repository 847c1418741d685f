package dev.ovenbird.demo;

import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.sim.InstancePlant;
import dev.ovenbird.sim.MachineController;
import dev.ovenbird.sim.Timeline;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;

/**
 * A time before which no machine can begin anything new, so that a replay need not stop earlier. It
 * heeds levels and set-ups. The other rules could only make that time later.
 */
final class EarliestWork {

  private final InstancePlant plant;
  private final Timeline timeline;
  private final List<Machine> machines;
  private final long longestSetup;

  /** For each level, the jobs that need exactly it, by release. Assigned ones leave lazily. */
  private final NavigableMap<Integer, Queue<Job>> byLevel = new TreeMap<>();

  EarliestWork(Instance instance, InstancePlant plant, Timeline timeline) {
    this.plant = plant;
    this.timeline = timeline;
    this.machines = instance.equipment().machines();
    this.longestSetup = timeline.duration(longestSetup(instance));
    instance.jobs().stream()
        .sorted(Comparator.comparingLong(Job::release))
        .forEach(
            job -> byLevel.computeIfAbsent(job.minMachine(), it -> new ArrayDeque<>()).add(job));
  }

  /** In the instance's ticks. */
  static long longestSetup(Instance instance) {
    return instance.equipment().setups().times().values().stream().reduce(0L, Math::max);
  }

  /** When a machine is first free that could set up for a job, or start it. */
  long after(long now) {
    NavigableMap<Integer, Long> freeByLevel = new TreeMap<>();
    List<MachineController> controllers = plant.machines().controllers();
    for (int i = 0; i < machines.size(); i++) {
      freeByLevel.merge(
          machines.get(i).level(), controllers.get(i).busyUntil().orElse(now), Math::min);
    }
    long earliest = LineStatus.NEVER;
    long free = LineStatus.NEVER;
    for (Map.Entry<Integer, Queue<Job>> level : byLevel.descendingMap().entrySet()) {
      while (!freeByLevel.isEmpty() && freeByLevel.lastKey() >= level.getKey()) {
        free = Math.min(free, freeByLevel.pollLastEntry().getValue());
      }
      Queue<Job> jobs = level.getValue();
      while (!jobs.isEmpty() && plant.isAssigned(jobs.element())) {
        jobs.remove();
      }
      if (!jobs.isEmpty()) {
        long release = timeline.time(jobs.element().release());
        earliest = Math.min(earliest, Math.max(free, release - longestSetup));
      }
    }
    return earliest;
  }
}
