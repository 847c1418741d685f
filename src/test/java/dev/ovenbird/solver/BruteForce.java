package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.MachineCalendar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The optimum of a tiny instance, from every sequence of batches on every machine. It asks the
 * model for the rules, which MachineCalendarTest and VerifierTest hold to the verifier's.
 */
public final class BruteForce {

  private record Choice(String family, long release, long length, long tail) {}

  private final Instance instance;
  private final MachineCalendar calendar;

  /** For each set of jobs, the batch that it makes on the machine, or null if it makes none. */
  private final Choice[] choices;

  /** For each set of jobs, its least objective on the machine alone. */
  private final long[] alone;

  private BruteForce(Instance instance, List<Job> jobs, Machine machine) {
    this.instance = instance;
    calendar = new MachineCalendar(machine);
    choices = new Choice[1 << jobs.size()];
    long blankDue = instance.blankDue();
    for (int set = 1; set < choices.length; set++) {
      List<Job> batch = new ArrayList<>();
      for (int bits = set; bits != 0; bits &= bits - 1) {
        batch.add(jobs.get(Integer.numberOfTrailingZeros(bits)));
      }
      if (machine.mayRunTogether(batch)) {
        choices[set] =
            new Choice(
                batch.get(0).family(),
                batch.stream().mapToLong(Job::release).max().orElseThrow(),
                batch.stream().mapToLong(Job::processing).max().orElseThrow(),
                batch.stream().mapToLong(job -> job.lateness(0, blankDue)).max().orElseThrow());
      }
    }
    alone = new long[choices.length];
    Arrays.fill(alone, Long.MAX_VALUE);
    extend(0, machine.ready(), machine.family(), Long.MIN_VALUE);
  }

  public static long optimum(Instance instance) {
    return optimum(instance, instance.jobs());
  }

  /** The optimum of some of an instance's jobs, with blank due dates as in the whole. */
  public static long optimum(Instance instance, List<Job> jobs) {
    int all = (1 << jobs.size()) - 1;
    long[] best = null;
    for (Machine machine : instance.equipment().machines()) {
      long[] alone = new BruteForce(instance, jobs, machine).alone;
      long[] together = alone.clone();
      for (int set = 1; best != null && set <= all; set++) {
        for (int earlier = set; earlier > 0; earlier = (earlier - 1) & set) {
          together[set] = Math.min(together[set], Math.max(best[earlier], alone[set & ~earlier]));
        }
      }
      best = together;
    }
    return best[all];
  }

  private void extend(int done, long free, Optional<String> family, long worst) {
    alone[done] = Math.min(alone[done], worst);
    int left = (alone.length - 1) & ~done;
    for (int set = left; set > 0; set = (set - 1) & left) {
      Choice batch = choices[set];
      if (batch != null) {
        long setup =
            family.isEmpty()
                ? 0
                : instance.equipment().setups().between(family.get(), batch.family);
        long end =
            calendar.earliestStart(Math.max(free + setup, batch.release), setup, batch.length)
                + batch.length;
        extend(done | set, end, Optional.of(batch.family), Math.max(worst, end + batch.tail));
      }
    }
  }
}
