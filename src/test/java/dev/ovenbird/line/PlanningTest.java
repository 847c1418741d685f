package dev.ovenbird.line;

import static dev.ovenbird.line.TestLine.DAY;
import static dev.ovenbird.line.TestLine.HOUR;
import static dev.ovenbird.line.TestLine.MINUTE;
import static dev.ovenbird.line.TestLine.SECOND;
import static dev.ovenbird.line.TestLine.START;
import static dev.ovenbird.line.TestLine.contents;
import static dev.ovenbird.line.TestLine.dueJob;
import static dev.ovenbird.line.TestLine.job;
import static dev.ovenbird.line.TestLine.machines;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.view.JobView;
import dev.ovenbird.line.view.LineReader;
import dev.ovenbird.line.view.QueueView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is planned, and when an update goes out. */
class PlanningTest {

  private final TestLine line = TestLine.withMachines(2);

  private static List<JobCommand.Submit> forty(long seed) {
    var random = new Random(seed);
    List<JobCommand.Submit> jobs = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      long release = START + HOUR + random.nextLong(10 * HOUR);
      long processing = (1 + random.nextInt(12)) * 15L * MINUTE;
      var due = OptionalLong.of(release + 2 * processing);
      jobs.add(job("j" + i, 0, release, processing, 1 + random.nextInt(2), due));
    }
    return jobs;
  }

  @Test
  void threeJobsThenSilenceGiveOneUpdateWithinThePeriod() {
    line.pass(HOUR);
    for (int i = 1; i <= 3; i++) {
      line.send(job("j" + i, line.now + i * HOUR, HOUR));
    }

    line.settle();
    assertThat(line.planned()).hasSize(3);
    line.pass(30 * MINUTE);

    assertThat(line.all(Decision.Planned.class)).hasSize(1);
    assertThat(line.lastUpdate().certificate().certified()).isTrue();
  }

  @Test
  void aJobReleasedADayAgoIsAssignedAtOnce() {
    line.send(job("old", START - DAY, HOUR));
    line.settle();

    assertThat(line.lastAssigned().start()).isBetween(START, START + SECOND);
  }

  @Test
  void aJobDecadesAheadDisturbsNothingUntilItIsNear() {
    long far = Instant.parse("2099-01-01T00:00:00Z").toEpochMilli();
    var without = TestLine.withMachines(2);
    line.send(job("far", far, HOUR));
    forty(1).forEach(line::send);
    forty(1).forEach(without::send);
    line.settle();
    without.settle();
    assertThat(line.lastUpdate()).isEqualTo(without.lastUpdate());

    var alone = TestLine.withMachines(1);
    alone.send(job("far", far, HOUR));
    alone.pass(far - START - DAY - 1);
    assertThat(alone.all(Decision.Planned.class)).isEmpty();
    alone.pass(DAY);
    assertThat(alone.lastAssigned().start()).isEqualTo(far);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void aRelaxedJobMovesNoBatchAndResendsGiveNoUpdate(long seed) {
    List<JobCommand.Submit> jobs = forty(seed);
    jobs.forEach(line::send);
    line.settle();
    List<TentativeBatch> before = line.planned();

    jobs.add(dueJob("relaxed", START + 2 * HOUR, 20 * MINUTE, START + 10 * DAY));
    line.send(jobs.get(40));
    line.settle();
    assertThat(line.planned()).containsAll(before);

    line.decisions.clear();
    jobs.forEach(line::send);
    line.pass(MINUTE);
    assertThat(line.decisions).isEmpty();
  }

  @Test
  void anUrgentJobOverturnsAPlanThatIsNoLongerGoodEnough() {
    var single = TestLine.withMachines(1);
    single.send(dueJob("long", START + HOUR, 8 * HOUR, START + 2 * DAY));
    single.settle();

    single.send(dueJob("urgent", START + 2 * HOUR, HOUR, START + 3 * HOUR));
    single.settle();

    assertThat(single.planned())
        .extracting(TentativeBatch::start)
        .containsExactly(START + 2 * HOUR, START + 3 * HOUR);
    assertThat(single.lastUpdate().certificate().objective()).isZero();
  }

  @Test
  void withEveryBatchFirmTheLineFallsQuiet() {
    line.send(job("a", START, HOUR));
    line.pass(10 * SECOND);
    assertThat(line.planned()).isEmpty();
    line.decisions.clear();

    line.pass(10 * MINUTE);

    assertThat(line.decisions).isEmpty();
  }

  @Test
  void cancellingEveryJobGivesAnEmptyPlanAndANewJobANewOne() {
    forty(1).forEach(line::send);
    line.settle();
    forty(1).forEach(job -> line.send(new JobCommand.Cancel(job.jobId(), 0)));
    line.settle();
    assertThat(line.planned()).isEmpty();

    line.send(job("new", START + HOUR, HOUR));
    line.settle();

    assertThat(line.planned()).hasSize(1);
    assertThat(line.lastUpdate().version()).isEqualTo(3);
  }

  @Test
  void aJobThatNoMachineMayRunWaitsAndBlocksNoOther() {
    line.send(job("high", 0, START, HOUR, 3, OptionalLong.empty()), job("low", START, MINUTE));
    line.settle();
    assertThat(line.jobsOf(line.lastAssigned())).containsExactly("low");
    assertThat(line.view().blocked(line.now)).isEqualTo(1);

    line.define(machines(3), true);
    line.settle();

    assertThat(line.jobsOf(line.lastAssigned())).containsExactly("high");
    assertThat(line.view().blocked(line.now)).isZero();
  }

  @Test
  void jobsWaitForTheirLineToBeDefinedWithAnyWindow() {
    var late = new TestLine();
    late.send(job("a", START + 7 * MINUTE, HOUR));
    late.pass(MINUTE);
    assertThat(late.view().blocked(late.now)).isEqualTo(1);

    var policy = new Policy(0.01, 7 * HOUR, DAY, SECOND, MINUTE, HOUR, 3, DAY);
    late.define(new LineSpec(machines(1), true, policy));
    late.send(
        job("b", START + 7 * MINUTE, HOUR), job("c", START, HOUR), new JobCommand.Cancel("c", 0));
    late.pass(10 * MINUTE);

    assertThat(late.jobsOf(late.lastAssigned())).containsExactlyInAnyOrder("a", "b");
  }

  @Test
  void anUndatedJobIsNotStarvedByAStreamOfUrgentOnes() {
    var single = new TestLine();
    single.define(machines(1), false);
    single.send(job("patient", START + MINUTE, 5 * HOUR));
    for (int hour = 0; hour < 60; hour++) {
      for (int ahead = hour == 0 ? 0 : 30; ahead <= 30; ahead++) {
        long release = START + (hour + ahead) * HOUR;
        single.send(dueJob("u" + (hour + ahead), release, HOUR, release + HOUR));
      }
      single.pass(HOUR);
    }

    assertThat(single.stage("patient")).isEqualTo(Stage.DONE);
  }

  @Test
  void theReaderTellsWhenAJobWillBeDoneAndWhichAreLateOrBlocked() {
    line.send(
        dueJob("late", START + HOUR, 2 * HOUR, START + 2 * HOUR),
        job("high", 0, START, HOUR, 9, OptionalLong.empty()));
    line.settle();
    var reader = new LineReader(line.view(), line.state);

    QueueView queue = reader.queue(10, line.now);

    assertThat(reader.job("late", line.now).flatMap(JobView::slot).orElseThrow().end())
        .isEqualTo(START + 3 * HOUR);
    assertThat(reader.job("high", line.now).orElseThrow().blocked()).isTrue();
    assertThat(queue.late()).extracting(QueueView.Late::lateness).containsExactly(HOUR);
    assertThat(queue.blocked()).extracting(QueuedJob::id).containsExactly("high");
    assertThat(queue.complete()).isTrue();
    assertThat(reader.queue(1, line.now).complete()).isFalse();
  }

  /** Later jobs are shorter, so none covers another, and all share one window. */
  @ParameterizedTest
  @ValueSource(longs = {20_000, 5_000_000})
  void aRoundedWindowIsPlannedWholeUnderATrueBound(long steps) {
    var policy = new Policy(0.0001, HOUR, DAY, SECOND, MINUTE, HOUR, 3, DAY);
    line.define(new LineSpec(machines(2), false, policy));
    line.steps = steps;
    line.restart();
    int count = 1_000;
    for (int i = 0; i < count; i++) {
      line.send(dueJob("j" + i, START + HOUR + i * SECOND, HOUR - i * SECOND, START + 2 * HOUR));
    }
    line.settle();
    LinePlan plan = line.lastUpdate();

    // No job can be early, and two batches of 500 are under 500 seconds late.
    assertThat(plan.certificate().lowerBound()).isBetween(0L, 500 * SECOND);
    assertThat(plan.refined()).isEqualTo(steps > 20_000);
    line.pass(DAY);
    assertThat(contents(line.state.jobs())).hasSize(count).allMatch(j -> j.stage() == Stage.DONE);
    assertThat(line.assigned())
        .allMatch(batch -> batch.end() - START - 2 * HOUR <= plan.certificate().objective());
  }
}
