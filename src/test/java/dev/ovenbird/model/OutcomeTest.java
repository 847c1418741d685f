package dev.ovenbird.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutcomeTest {

  @Test
  void aBlankDueDateIsTheLatestOfTheOthers() {
    Job late = new Job("late", 0, 10, 5, 1).dueAt(12);
    Job early = new Job("early", 0, 4, 0, 1).dueAt(15);
    Job blank = new Job("blank", 5, 10, 0, 1);
    Plan plan =
        new Plan(
            List.of(
                new Batch(1, 0, 10, List.of(late, early)), new Batch(2, 10, 20, List.of(blank))));

    assertThat(Outcome.of(Instance.of(List.of(late, early, blank), 2), plan))
        .isEqualTo(new Outcome(5, Optional.of(blank), BigInteger.valueOf(8), 2, 35 / 3.0, 0.5, 2));
  }

  @Test
  void withoutDueDatesNoJobIsLateAndTheFirstIdSettlesATie() {
    List<Job> jobs = List.of(new Job("b", 0, 10, 0, 1), new Job("a", 0, 10, 0, 1));

    assertThat(Outcome.of(Instance.of(jobs, 1), new Plan(List.of(new Batch(1, 0, 10, jobs)))))
        .isEqualTo(new Outcome(10, Optional.of(jobs.get(1)), BigInteger.ZERO, 0, 10, 1, 1));
  }

  @Test
  void anEmptyPlanIsAllZeros() {
    assertThat(Outcome.of(Instance.of(List.of(), 1), new Plan(List.of())))
        .isEqualTo(new Outcome(0, Optional.empty(), BigInteger.ZERO, 0, 0, 0, 0));
  }

  @Test
  void sumsDoNotOverflow() {
    long most = Job.MAX_TIME;
    List<Job> jobs =
        IntStream.range(0, 2048)
            .mapToObj(i -> new Job("j" + i, 0, most, 0, 1).dueAt(-most))
            .toList();
    Outcome outcome =
        Outcome.of(Instance.of(jobs, 1), new Plan(List.of(new Batch(1, 0, most, jobs))));

    assertThat(outcome.totalTardiness()).isEqualTo(BigInteger.ONE.shiftLeft(65));
    assertThat(outcome.meanFlow()).isEqualTo((double) most);
  }
}
