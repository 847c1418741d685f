package dev.ovenbird.line.input;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A line's machines and the way it is run.
 *
 * @param machines kept from the least capable to the most
 * @param reports whether controllers report starts and completions
 */
public record LineSpec(List<Machine> machines, boolean reports, Policy policy) {

  /** Stands in until a line is defined, so that its jobs can wait. */
  public static final LineSpec UNDEFINED = new LineSpec(List.of(), true, Policy.DEFAULT);

  /** A machine runs jobs of its own level or lower. */
  public record Machine(String id, int level) {}

  public LineSpec {
    machines =
        machines.stream()
            .sorted(Comparator.comparingInt(Machine::level).thenComparing(Machine::id))
            .toList();
  }

  /** Machines named 1 to {@code count}, with levels 1 to {@code count}. */
  public static List<Machine> numberedMachines(int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(number -> new Machine(Integer.toString(number), number))
        .toList();
  }

  /** A machine's level; 0 if the line has no such machine. */
  public int levelOf(String machineId) {
    return machines.stream()
        .filter(machine -> machine.id().equals(machineId))
        .mapToInt(Machine::level)
        .findFirst()
        .orElse(0);
  }

  /** Whether a machine of this line may run these jobs as one batch. */
  public boolean mayRun(String machineId, Stream<JobCommand.Submit> jobs) {
    int level = levelOf(machineId);
    return level > 0 && jobs.allMatch(job -> job.level() <= level);
  }

  public boolean has(String machineId) {
    return levelOf(machineId) > 0;
  }
}
