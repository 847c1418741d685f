package dev.ovenbird.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ShopFloorRuleTest {

  @Test
  void noJobsGiveNoBatches() {
    assertThat(ShopFloorRule.plan(Instance.of(List.of(), 3)).batches()).isEmpty();
  }

  @Test
  void matchesTheRuleSpeltOut() {
    for (int seed = 0; seed < 500; seed++) {
      Instance instance = RandomInstances.of(seed, 100, 7);
      Plan plan = ShopFloorRule.plan(instance);
      Map<Job, List<Long>> placed = new HashMap<>();
      for (Batch batch : plan.batches()) {
        batch.jobs().forEach(job -> placed.put(job, List.of((long) batch.machine(), batch.end())));
      }

      assertThat(Verifier.violations(instance, plan)).as("seed %d", seed).isEmpty();
      assertThat(placed).as("seed %d", seed).isEqualTo(machineAndEndOfEachJob(instance));
    }
  }

  private static Map<Job, List<Long>> machineAndEndOfEachJob(Instance instance) {
    Map<Job, List<Long>> placed = new HashMap<>();
    List<Job> left = new ArrayList<>(instance.jobs());
    long[] free = instance.ready().stream().mapToLong(Long::longValue).toArray();
    long clock = -1;
    while (!left.isEmpty()) {
      long before = clock;
      long now =
          LongStream.concat(LongStream.of(free), left.stream().mapToLong(Job::release))
              .filter(time -> time > before)
              .min()
              .orElseThrow();
      for (int i = 0; i < free.length; i++) {
        long machine = i + 1L;
        List<Job> load =
            left.stream()
                .filter(job -> job.release() <= now && job.minMachine() <= machine)
                .toList();
        if (free[i] <= now && !load.isEmpty()) {
          long end = now + load.stream().mapToLong(Job::processing).max().orElseThrow();
          load.forEach(job -> placed.put(job, List.of(machine, end)));
          left.removeAll(load);
          free[i] = end;
        }
      }
      clock = now;
    }
    return placed;
  }
}
