package dev.ovenbird.line.planning;

import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.queue.UrgentJobs;
import dev.ovenbird.line.queue.WindowSummary;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.JobCounts;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.LineStatusDraft;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Chooses the jobs that a replan sees, and has them planned: the windows' frontiers on the paper's
 * ovens, and otherwise the most urgent jobs. It stores nothing, so a failure leaves nothing half
 * done.
 */
public final class Replanner {

  /**
   * The outcome of a replan.
   *
   * @param batches the whole plan, however long
   * @param refined it was made from the real jobs of rounded windows, not their stand-ins
   * @param lateUnplanned how many of the jobs that it leaves out are late already
   * @param summaries those of the planned jobs, if the batches do not list them
   * @param listed the planned jobs, if the batches list them
   */
  public record Result(
      List<TentativeBatch> batches,
      Certificate certificate,
      boolean refined,
      JobCounts jobs,
      long lateUnplanned,
      List<WindowSummary> summaries,
      List<QueuedJob> listed) {}

  /** What a plan takes for granted of the machines, with the time at which each is free. */
  private record Machines(LineSpec spec, List<Machine> present, Map<String, Long> freeAt) {

    /** A machine that is free later needs no mention: the jobs that it delays call for a search. */
    boolean differFrom(Machines before) {
      return !spec.equals(before.spec)
          || !present.equals(before.present)
          || freeAt.entrySet().stream()
              .anyMatch(free -> free.getValue() < before.freeAt.getOrDefault(free.getKey(), 0L));
    }
  }

  private final LineState state;
  private final LineStatusDraft status;
  private final ReleaseWindows queue;
  private final long steps;

  /** What the last plan was made for. After a restart it is unknown, so anything may be new. */
  private Optional<Machines> lastMachines = Optional.empty();

  public Replanner(LineState state, LineStatusDraft status, ReleaseWindows queue, long steps) {
    this.state = state;
    this.status = status;
    this.queue = queue;
    this.steps = steps;
  }

  public Result replan(long now) {
    return queue.frontiersSuffice() ? fromFrontiers(now) : fromUrgentJobs(now);
  }

  private Result fromFrontiers(long now) {
    int topLevel = state.pool().topLevel(now);
    List<WindowSummary> plannable = new ArrayList<>();
    List<WindowSummary> blocked = new ArrayList<>();
    for (WindowSummary summary : queue.withinLookAhead(now)) {
      (summary.level() <= topLevel ? plannable : blocked).add(summary);
    }
    LineStatus current = status.current();
    Draft draft =
        plannable.isEmpty()
            ? Draft.OF_NO_JOBS
            : new FrontierPlanner(state, queue, steps).plan(plannable, current.waitingJobs(), now);
    long planned = plannable.stream().mapToLong(WindowSummary::jobs).sum();
    long blockedJobs = current.waitingAbove(topLevel);
    var counts =
        new JobCounts(planned, blockedJobs, current.waitingJobs() - planned - blockedJobs, 0);
    var late = new LateUnplannedJobs(now);
    late.read(visitor -> queue.scan(blocked, visitor), job -> job.level() > topLevel);
    return result(draft, counts, late, plannable, List.of(), now);
  }

  private Result fromUrgentJobs(long now) {
    UrgentJobs urgent = queue.urgentJobs(now);
    List<QueuedJob> jobs = urgent.chosen();
    Machines machines = machines(now);
    boolean disturbed =
        queue.jobsWithdrawn() || lastMachines.map(machines::differFrom).orElse(true);
    List<TentativeBatch> last = state.plan().map(LinePlan::batches).orElse(List.of());
    Draft draft =
        jobs.isEmpty()
            ? Draft.OF_NO_JOBS
            : new RealOvenPlanner(state.pool(), jobs, last, steps, now).plan(disturbed);
    lastMachines = Optional.of(machines);
    queue.forgetWithdrawals();
    JobCounts counts = urgent.counts(jobs.size());
    var late = new LateUnplannedJobs(now);
    late.read(urgent::scanBlocked, job -> true);
    if (counts.lessUrgent() > 0) {
      Set<String> planned = jobs.stream().map(QueuedJob::id).collect(Collectors.toSet());
      late.read(urgent::scanNextInUrgency, job -> !planned.contains(job.id()));
    }
    return result(draft, counts, late, List.of(), jobs, now);
  }

  private Machines machines(long now) {
    List<Machine> present = state.pool().presentMachines(now);
    var availability = new MachineAvailability(state.pool(), now);
    return new Machines(
        state.pool().spec(),
        present,
        present.stream()
            .map(Machine::id)
            .collect(Collectors.toMap(id -> id, availability::freeAt)));
  }

  private Result result(
      Draft draft,
      JobCounts counts,
      LateUnplannedJobs late,
      List<WindowSummary> summaries,
      List<QueuedJob> listed,
      long now) {
    if (counts.blocked() + counts.beyondLookAhead() > 0) {
      late.read(visitor -> queue.scanBeyondLookAhead(now, visitor), job -> true);
    }
    status.replanBy(late.recountAt());
    return new Result(
        draft.batches(),
        draft.certificate(),
        draft.refined(),
        counts,
        late.count(),
        summaries,
        listed);
  }
}
