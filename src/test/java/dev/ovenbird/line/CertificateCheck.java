package dev.ovenbird.line;

import static dev.ovenbird.line.TestLine.SECOND;
import static dev.ovenbird.line.TestLine.contents;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.planning.OverdueEstimate;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobCounts;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Holds the plan that stands to the real waiting jobs, just after a replan. It uses no summary and
 * no solver: a bound is refuted by searching for a schedule that beats it.
 */
final class CertificateCheck {

  private static final int MAX_JOBS_SEARCHED = 6;

  private record Busy(long from, long to) {}

  private record Oven(int level, long freeFrom, List<Busy> busy) {

    long earliestStart(long from, long length) {
      long start = from;
      for (Busy firm : busy) {
        if (start < firm.to && (start + length > firm.from || start >= firm.from)) {
          start = firm.to;
        }
      }
      return start;
    }
  }

  private final TestLine line;
  private final MachinePool pool;
  private final long now;
  private final List<Oven> ovens;

  CertificateCheck(TestLine line) {
    this.line = line;
    pool = line.state.pool();
    now = line.now;
    ovens =
        pool.spec().machines().stream()
            .filter(each -> pool.present(each.id(), now))
            .map(this::oven)
            .toList();
  }

  void check() {
    int topLevel = ovens.stream().mapToInt(Oven::level).max().orElse(0);
    List<QueuedJob> leftOut = contents(line.state.queue());
    long blocked = leftOut.stream().filter(job -> job.level() > topLevel).count();
    Predicate<QueuedJob> plannable =
        job -> job.level() <= topLevel && job.window() <= now + pool.policy().lookAhead();
    List<QueuedJob> planned = leftOut.stream().filter(plannable).toList();
    leftOut.removeIf(plannable);

    assertThat(line.state.status().lateUnplanned())
        .isEqualTo(
            leftOut.stream()
                .filter(
                    job ->
                        job.due().isPresent()
                            && lateness(job, Math.max(now, job.release()) + job.processing()) > 0)
                .count());
    if (line.state.plan().isEmpty()) {
      assertThat(planned).isEmpty();
      return;
    }
    LinePlan plan = line.state.plan().get();
    assertThat(plan.jobs())
        .isEqualTo(new JobCounts(planned.size(), blocked, leftOut.size() - blocked));
    if (!planned.isEmpty()) {
      checkCertificate(plan, planned);
    }
  }

  private void checkCertificate(LinePlan plan, List<QueuedJob> planned) {
    Certificate certificate = plan.certificate();
    long worst = Long.MIN_VALUE;
    for (QueuedJob job : planned) {
      long end =
          plan.batches().stream()
              .filter(batch -> batch.fits(job))
              .mapToLong(TentativeBatch::end)
              .min()
              .orElseThrow();
      worst = Math.max(worst, lateness(job, end));
    }
    assertThat(certificate.objective()).as("objective").isGreaterThanOrEqualTo(worst);

    // A job without a due date has come to be due later since the plan was made.
    boolean undated = planned.stream().anyMatch(job -> job.due().isEmpty());
    long bound = certificate.lowerBound() - (undated ? now - plan.plannedAt() : 0);
    assertThat(bound).as("lower bound").isLessThanOrEqualTo(worst);
    List<QueuedJob> witness =
        planned.stream().filter(job -> certificate.witness().contains(job.id())).toList();
    boolean fresh =
        line.all(Decision.Planned.class).size() == plan.version()
            && plan.plannedAt() == now
            && certificate.omittedWitnesses() == 0;
    List<QueuedJob> searched = fresh ? witness : planned;
    if (searched.size() <= MAX_JOBS_SEARCHED) {
      long[] free = ovens.stream().mapToLong(Oven::freeFrom).toArray();
      assertThat(canBeat(bound, searched, (1 << searched.size()) - 1, free))
          .as("a schedule of %s beats the bound of %s", searched, plan)
          .isFalse();
    }
  }

  /** Tries every subset of the remaining jobs as the next batch of every oven. */
  private boolean canBeat(long bound, List<QueuedJob> jobs, int remaining, long[] free) {
    for (int batch = remaining; batch > 0; batch = (batch - 1) & remaining) {
      int members = batch;
      List<QueuedJob> inBatch =
          IntStream.range(0, jobs.size())
              .filter(i -> (members >> i & 1) == 1)
              .mapToObj(jobs::get)
              .toList();
      long release = inBatch.stream().mapToLong(QueuedJob::release).max().orElseThrow();
      long length = inBatch.stream().mapToLong(QueuedJob::processing).max().orElseThrow();
      for (int i = 0; i < ovens.size(); i++) {
        Oven oven = ovens.get(i);
        long end = oven.earliestStart(Math.max(release, free[i]), length) + length;
        if (inBatch.stream()
            .allMatch(job -> job.level() <= oven.level && lateness(job, end) < bound)) {
          long[] after = free.clone();
          after[i] = end;
          if (canBeat(bound, jobs, remaining & ~batch, after)) {
            return true;
          }
        }
      }
    }
    return remaining == 0;
  }

  private long lateness(QueuedJob job, long end) {
    return end + job.delivery() - job.due().orElse(pool.policy().dueWithoutDate(job.window(), now));
  }

  private Oven oven(LineSpec.Machine machine) {
    long back =
        pool.downNotice(machine.id()).map(down -> down.expectedUp().orElseThrow()).orElse(now);
    long freeFrom = Math.max(back, pool.passedOverUntil().getOrDefault(machine.id(), now));
    List<Busy> busy =
        pool.openBatches().stream()
            .filter(batch -> batch.machineId().equals(machine.id()))
            .map(batch -> new Busy(batch.expectedStart(), assumedEnd(batch)))
            .sorted(Comparator.comparingLong(Busy::from))
            .toList();
    return new Oven(machine.level(), freeFrom, busy);
  }

  /** The certificate takes the line's guess at an overdue batch as given. */
  private long assumedEnd(FirmBatch batch) {
    long awaited = batch.stage() == FirmBatch.Stage.RUNNING ? batch.expectedEnd() : batch.start();
    boolean overdue = pool.awaitsReports(batch) && now >= awaited + 30 * SECOND;
    return batch.expectedEnd() + (overdue ? OverdueEstimate.nextChange(awaited, now) - awaited : 0);
  }
}
