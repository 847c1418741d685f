package dev.ovenbird.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.Policy;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.Verifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {

  private static final Duration MINUTE = Duration.ofMinutes(1);

  private static Plan run(Instance instance, Duration tick, Duration notice) {
    return Simulation.run(instance, tick, notice, Policy.DEFAULT, assigned -> {});
  }

  @Test
  void aJobIsNotSeenBeforeItIsAnnounced() {
    var slow = new Job("slow", 0, 600, 0, 1).dueAt(2_000);
    var urgent = new Job("urgent", 30, 60, 0, 1).dueAt(90);
    var instance = Instance.of(List.of(slow, urgent), 1);

    assertThat(run(instance, MINUTE, Duration.ofMinutes(20)).batches())
        .extracting(Batch::jobs)
        .containsExactly(List.of(slow), List.of(urgent));
    assertThat(run(instance, MINUTE, Duration.ofMinutes(40)).batches())
        .extracting(Batch::jobs)
        .containsExactly(List.of(urgent), List.of(slow));
  }

  @ParameterizedTest
  @ValueSource(strings = {"PT0.000000001S", "PT1S", "PT1M", "P1D"})
  void runsEveryJobOnceInAnyUnitAndAnyRowOrder(Duration tick) {
    var random = new Random(1);
    List<Job> jobs = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      var job =
          new Job(
              "j" + i, random.nextInt(3_000), random.nextInt(200), i % 5, 1 + random.nextInt(3));
      jobs.add(i % 3 == 0 ? job : job.dueAt(job.release() + 3 * job.processing()));
    }
    var instance = Instance.of(jobs, 3);

    Plan plan = run(instance, tick, tick.multipliedBy(100));

    assertThat(Verifier.violations(instance, plan)).isEmpty();
    Collections.shuffle(jobs, random);
    assertThat(run(Instance.of(jobs, 3), tick, tick.multipliedBy(100))).isEqualTo(plan);
  }

  @Test
  void noJobsGiveAnEmptyPlan() {
    assertThat(run(Instance.of(List.of(), 2), MINUTE, MINUTE).batches()).isEmpty();
  }
}
