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
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobCounts;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.view.JobView;
import dev.ovenbird.line.view.Lateness;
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
    assertThat(line.planned()).isEqualTo(without.planned());
    assertThat(line.lastUpdate().certificate()).isEqualTo(without.lastUpdate().certificate());
    assertThat(line.lastUpdate().jobs()).isEqualTo(new JobCounts(40, 0, 1));

    var alone = TestLine.withMachines(1);
    alone.send(job("far", far, HOUR));
    alone.pass(far - START - DAY - 1);
    assertThat(alone.all(Decision.Planned.class)).hasSize(1);
    assertThat(alone.planned()).isEmpty();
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
    assertThat(queue.late()).extracting(Lateness::lateness).containsExactly(HOUR);
    assertThat(queue.blocked()).extracting(QueuedJob::id).containsExactly("high");
    assertThat(queue.complete()).isTrue();
    assertThat(reader.queue(1, line.now).complete()).isFalse();
  }

  @Test
  void aLateJobThatEntersTheLookAheadAndFitsAPlannedBatchGivesAnUpdate() {
    var single = new TestLine();
    single.define(
        new LineSpec(
            machines(1), true, new Policy(0.01, MINUTE, 2 * HOUR, SECOND, MINUTE, HOUR, 3, DAY)));
    single.report(BatchReport.Type.STARTED, assignLong(single));
    single.send(
        dueJob("early", START, HOUR, START + 14 * HOUR),
        dueJob("late", START + 3 * HOUR, HOUR, START + 2 * HOUR));
    single.settle();
    LinePlan before = single.lastUpdate();
    assertThat(before.certificate().objective()).isBetween(-8 * HOUR, -8 * HOUR + MINUTE);
    assertThat(before.jobs()).isEqualTo(new JobCounts(1, 0, 1));
    assertThat(single.view().status().lateUnplanned()).isOne();

    single.pass(HOUR);

    assertThat(single.planned()).isEqualTo(before.batches());
    assertThat(single.lastUpdate().certificate().objective())
        .isBetween(4 * HOUR, 4 * HOUR + MINUTE);
    assertThat(single.lastUpdate().jobs()).isEqualTo(new JobCounts(2, 0, 0));
    assertThat(single.view().status().lateUnplanned()).isZero();
  }

  private static FirmBatch assignLong(TestLine to) {
    to.send(job("long", START, 5 * HOUR));
    to.settle();
    return to.lastAssigned();
  }

  @Test
  void aBlockedJobIsCountedAndTurnsLateByTimeAlone() {
    line.send(job("high", 0, START, HOUR, 3, OptionalLong.of(START + 2 * HOUR)));
    line.settle();
    assertThat(line.lastUpdate().jobs()).isEqualTo(new JobCounts(0, 1, 0));
    assertThat(line.lastUpdate().certificate()).isEqualTo(Certificate.OF_NO_JOBS);

    line.pass(HOUR - MINUTE);
    assertThat(line.view().status().lateUnplanned()).isZero();
    line.pass(2 * MINUTE);

    assertThat(line.view().status().lateUnplanned()).isOne();
    assertThat(line.all(Decision.Planned.class)).hasSize(1);
  }

  /** The short job could run at once and be on time. The long one fits no gap. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theBoundAllowsForAnOvenThatIdlesBeforeAFirmBatch(boolean withLongJob) {
    var single = new TestLine();
    single.define(
        new LineSpec(
            machines(1), true, new Policy(0.01, MINUTE, DAY, SECOND, 2 * HOUR, HOUR, 3, DAY)));
    single.send(job("firm", START + 2 * HOUR, HOUR));
    single.settle();
    assertThat(single.assigned()).hasSize(1);

    single.send(dueJob("short", START, 30 * MINUTE, START + HOUR));
    if (withLongJob) {
      single.send(dueJob("long", START, 3 * HOUR, START + 5 * HOUR));
    }
    single.settle();

    Certificate certificate = single.lastUpdate().certificate();
    assertThat(certificate.objective()).isGreaterThanOrEqualTo(150 * MINUTE);
    assertThat(certificate.certified()).isFalse();
    long best = withLongJob ? HOUR : -30 * MINUTE;
    assertThat(certificate.lowerBound()).isBetween(best, best + 2 * SECOND);
    assertThat(certificate.witness()).containsExactly(withLongJob ? "long" : "short");
  }

  @Test
  void aLineWhosePlanningFailsSaysSoStaysWholeAndRecovers() {
    line.send(job("good", START, HOUR), job("bad", START, HOUR));
    line.state
        .queue()
        .put(
            new TableKey(START, "bad"),
            new QueuedJob("bad", START, START, -1, 0, 1, OptionalLong.empty(), 1));
    line.restart();

    for (int attempt = 0; attempt < 3; attempt++) {
      assertThatThrownBy(() -> line.pass(MINUTE)).isInstanceOf(PlanningException.class);
      assertThat(line.line().wakeAt()).isEqualTo(line.now + 30 * SECOND);
    }
    assertThat(line.view().status().planningFailure().orElseThrow()).contains("job bad");
    line.send(new JobCommand.Cancel("bad", 0));
    line.settle();

    assertThat(line.view().status().planningFailure()).isEmpty();
    assertThat(line.jobsOf(line.lastAssigned())).containsExactly("good");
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
