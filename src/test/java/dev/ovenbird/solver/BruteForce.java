package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import java.util.Arrays;
import java.util.List;

/** The optimum of a tiny instance, from every sequence of batches on every machine. */
public final class BruteForce {

  private BruteForce() {}

  public static long optimum(Instance instance) {
    return optimum(instance, instance.jobs());
  }

  /** The optimum of some of an instance's jobs, with blank due dates as in the whole. */
  public static long optimum(Instance instance, List<Job> jobs) {
    int all = (1 << jobs.size()) - 1;
    long[] best = new long[all + 1];
    for (int machine = 1; machine <= instance.machines(); machine++) {
      long[] alone = new long[all + 1];
      Arrays.fill(alone, Long.MAX_VALUE);
      long ready = instance.ready().get(machine - 1);
      extend(jobs, instance.blankDue(), machine, 0, ready, Long.MIN_VALUE, alone);
      long[] together = alone.clone();
      for (int set = 1; machine > 1 && set <= all; set++) {
        for (int earlier = set; earlier > 0; earlier = (earlier - 1) & set) {
          together[set] = Math.min(together[set], Math.max(best[earlier], alone[set & ~earlier]));
        }
      }
      best = together;
    }
    return best[all];
  }

  private static void extend(
      List<Job> jobs, long blankDue, int machine, int done, long free, long worst, long[] best) {
    best[done] = Math.min(best[done], worst);
    int left = (best.length - 1) & ~done;
    for (int batch = left; batch > 0; batch = (batch - 1) & left) {
      long start = free;
      long length = 0;
      long tail = Long.MIN_VALUE;
      boolean eligible = true;
      for (int bits = batch; bits != 0; bits &= bits - 1) {
        Job job = jobs.get(Integer.numberOfTrailingZeros(bits));
        start = Math.max(start, job.release());
        length = Math.max(length, job.processing());
        tail = Math.max(tail, job.delivery() - job.due().orElse(blankDue));
        eligible &= job.minMachine() <= machine;
      }
      if (eligible) {
        long end = start + length;
        extend(jobs, blankDue, machine, done | batch, end, Math.max(worst, end + tail), best);
      }
    }
  }
}
