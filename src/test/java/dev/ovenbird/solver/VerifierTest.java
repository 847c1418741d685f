package dev.ovenbird.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerifierTest {

  private final Job plain = new Job("plain", 0, 10, 0, 1);
  private final Job hot = new Job("hot", 8, 4, 0, 2);
  private final Instance instance = new Instance(List.of(plain, hot), List.of(0L, 5L));
  private final Batch first = batch(1, 0, 10, plain);
  private final Batch second = batch(2, 8, 12, hot);

  @Test
  void acceptsFeasiblePlans() {
    assertThat(check(first, second)).isEmpty();
    assertThat(check(batch(2, 8, 18, plain, hot))).isEmpty();
  }

  @Test
  void namesEachBrokenRule() {
    assertThat(check(first)).containsExactly("job hot never runs");
    assertBreaks("plain, which is unknown or has run already", first, batch(2, 8, 18, hot, plain));
    assertBreaks("x, which is unknown", first, batch(2, 8, 12, hot, new Job("x", 0, 1, 0, 1)));
    assertBreaks("with other values", first, batch(2, 8, 12, hot.dueAt(3)));
    assertBreaks("before job hot is released at 8", first, batch(2, 7, 11, hot));
    assertBreaks("needs machine 2", first, batch(1, 10, 14, hot));
    assertBreaks("is on no machine of the 2", first, batch(3, 8, 12, hot));
    assertBreaks("is free at 5", batch(2, 4, 14, plain), batch(2, 14, 18, hot));
    assertBreaks("is free at 15", batch(2, 5, 15, plain), batch(2, 14, 18, hot));
    assertBreaks("lasts 3, but its longest job takes 4", first, batch(2, 8, 11, hot));
    assertBreaks("lasts 5, but its longest job takes 4", first, batch(2, 8, 13, hot));
    assertBreaks("is empty", first, second, batch(1, 20, 20));
  }

  @Test
  void mayAllowBatchesThatAreTooLongButNeverTooShort() {
    Plan overrun = new Plan(List.of(first, batch(2, 8, 13, hot)));
    Plan cutShort = new Plan(List.of(first, batch(2, 8, 11, hot)));

    assertThat(Verifier.violationsAllowingOverruns(instance, overrun)).isEmpty();
    assertThat(Verifier.violationsAllowingOverruns(instance, cutShort)).hasSize(1);
  }

  @Test
  void tellsApartIdsThatAllHaveOneHash() {
    List<Job> jobs = new ArrayList<>();
    for (int i = 256; i < 512; i++) {
      String id = Integer.toBinaryString(i).replace("0", "Aa").replace("1", "BB");
      jobs.add(new Job(id, 0, 1, 0, 1));
    }
    Plan allButLast = new Plan(List.of(new Batch(1, 0, 1, jobs.subList(0, 255))));
    Job last = jobs.get(255);

    assertThat(Verifier.violations(Instance.of(jobs, 1), allButLast))
        .containsExactly("job " + last.id() + " never runs");
    jobs.add(last);
    assertThat(Verifier.violations(Instance.of(jobs, 1), allButLast))
        .contains("two jobs have the id " + last.id());
  }

  private void assertBreaks(String rule, Batch... batches) {
    assertThat(check(batches)).singleElement().asString().contains(rule);
  }

  private List<String> check(Batch... batches) {
    return Verifier.violations(instance, new Plan(List.of(batches)));
  }

  private static Batch batch(int machine, long start, long end, Job... jobs) {
    return new Batch(machine, start, end, List.of(jobs));
  }
}
