package dev.ovenbird.ops;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.Conflict;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.RecentRejections;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.view.JobView;
import dev.ovenbird.line.view.Lateness;
import dev.ovenbird.line.view.LineReader;
import dev.ovenbird.line.view.LineView;
import dev.ovenbird.line.view.QueueView;
import dev.ovenbird.stream.wire.RoutedInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a line's records into the API's {@link ApiResponses}. */
final class ApiMapper {

  /** Bounds the cost of one request, however long the queue is. */
  private static final int MAX_QUEUED_JOBS_READ = 5000;

  /** How many late jobs, blocked jobs, and jobs of a tentative batch are named. */
  static final int MAX_JOBS_NAMED = 50;

  /**
   * How much of a line is wanted.
   *
   * @param jobs at most so many job ids per batch, and no attributes; empty for everything
   * @param machineId only this machine's batches
   */
  record Detail(OptionalInt jobs, Optional<String> machineId) {

    boolean includes(String machine) {
      return machineId.map(machine::equals).orElse(true);
    }
  }

  private ApiMapper() {}

  static ApiResponses.LineSummary summary(LineView line, long now) {
    Map<String, MachineState> machines = MachineState.on(line.pool());
    return new ApiResponses.LineSummary(
        line.lineId(),
        state(line.pool()),
        new ApiResponses.MachineCounts(
            MachineState.RUNNING.countIn(machines),
            MachineState.ASSIGNED.countIn(machines),
            MachineState.IDLE.countIn(machines),
            MachineState.DOWN.countIn(machines)),
        line.waiting(),
        line.blocked(now),
        line.replanOverdue(now),
        line.plan().map(ApiMapper::quality).orElse(null),
        line.status().lateUnplanned(),
        line.silentMachines(),
        line.conflicts().size(),
        line.status().planningFailure().orElse(null));
  }

  static ApiResponses.Line line(LineReader reader, Detail detail, long now) {
    LineView line = reader.view();
    MachinePool pool = line.pool();
    QueueView queue = reader.queue(MAX_QUEUED_JOBS_READ, now);
    return new ApiResponses.Line(
        line.lineId(),
        now,
        state(pool),
        pool.spec().reports(),
        pool.policy().epsilon(),
        pool.policy().lookAhead(),
        pool.policy().lead(),
        line.waiting(),
        line.blocked(now),
        line.replanOverdue(now),
        machines(pool, now),
        pool.openBatches().stream()
            .filter(batch -> detail.includes(batch.machineId()))
            .sorted(Comparator.comparingLong(FirmBatch::start).thenComparing(FirmBatch::id))
            .map(batch -> assignment(reader, batch, detail.jobs()))
            .toList(),
        line.plan().map(plan -> plan(plan, queue, detail)).orElse(null),
        LateAndBlockedJobs.of(reader, queue, now),
        line.status().planningFailure().orElse(null),
        line.conflicts().stream().map(ApiMapper::conflict).toList(),
        newest(rejections(line)));
  }

  static Stream<ApiResponses.Rejection> rejections(LineView line) {
    String lineId = line.lineId().equals(RoutedInput.NO_LINE) ? null : line.lineId();
    return line.rejections().stream()
        .map(
            it ->
                new ApiResponses.Rejection(
                    lineId,
                    it.time(),
                    it.topic(),
                    it.partition(),
                    it.offset(),
                    it.kind(),
                    it.applied(),
                    it.reason()));
  }

  /** The last few, the newest first. */
  static List<ApiResponses.Rejection> newest(Stream<ApiResponses.Rejection> rejections) {
    return rejections
        .sorted(
            Comparator.comparingLong(ApiResponses.Rejection::time)
                .thenComparingLong(ApiResponses.Rejection::offset)
                .reversed())
        .limit(RecentRejections.MAX_ENTRIES)
        .toList();
  }

  private static ApiResponses.OpenConflict conflict(Conflict it) {
    return new ApiResponses.OpenConflict(
        it.kind().name(), it.batchId(), it.machineId(), it.time(), it.jobCount(), it.jobIds());
  }

  static ApiResponses.Job job(String lineId, JobView view, long now) {
    JobRecord job = view.job();
    Optional<JobView.Slot> slot = view.slot();
    Optional<JobCommand.Submit> submitted =
        job.command() instanceof JobCommand.Submit submit ? Optional.of(submit) : Optional.empty();
    return new ApiResponses.Job(
        lineId,
        job.id(),
        now,
        job.stage().name(),
        job.since(),
        job.command().revision(),
        job.failures(),
        view.blocked(),
        job.batchId().orElse(null),
        slot.map(JobView.Slot::machineId).orElse(null),
        slot.map(JobView.Slot::start).orElse(null),
        slot.map(JobView.Slot::end).orElse(null),
        view.lateness().map(Lateness::lateness).orElse(null),
        submitted.map(ApiMapper::submission).orElse(null));
  }

  /** The first jobs of a firm batch. Parts beyond them are not read. */
  static List<String> jobIds(LineReader reader, FirmBatch batch, int limit) {
    List<String> jobIds = new ArrayList<>();
    for (int part = 1; part <= batch.parts() && jobIds.size() < limit; part++) {
      reader.jobIds(batch, part).stream().limit(limit - jobIds.size()).forEach(jobIds::add);
    }
    return jobIds;
  }

  private static String state(MachinePool pool) {
    if (pool.defined()) {
      return "ACTIVE";
    }
    return pool.definition().isPresent() ? "RETIRED" : "UNDEFINED";
  }

  private static ApiResponses.Quality quality(LinePlan plan) {
    Certificate certificate = plan.certificate();
    return new ApiResponses.Quality(
        plan.plannedAt(),
        certificate.objective(),
        certificate.lowerBound(),
        certificate.tolerance(),
        certificate.certified());
  }

  private static List<ApiResponses.Machine> machines(MachinePool pool, long now) {
    Map<String, MachineState> states = MachineState.on(pool);
    List<ApiResponses.Machine> machines = new ArrayList<>();
    for (var machine : pool.spec().machines()) {
      Optional<MachineNotice> down = pool.downNotice(machine.id());
      Long passedOver = pool.passedOverUntil().get(machine.id());
      machines.add(
          new ApiResponses.Machine(
              machine.id(),
              machine.level(),
              states.getOrDefault(machine.id(), MachineState.IDLE).name(),
              down.map(MachineNotice::time).orElse(null),
              down.map(notice -> orNull(notice.expectedUp())).orElse(null),
              passedOver != null && passedOver > now ? passedOver : null,
              pool.silent(machine.id())));
    }
    return machines;
  }

  private static ApiResponses.Assignment assignment(
      LineReader reader, FirmBatch batch, OptionalInt maxJobs) {
    List<String> jobIds = jobIds(reader, batch, maxJobs.orElse(Integer.MAX_VALUE));
    return new ApiResponses.Assignment(
        batch.id(),
        batch.machineId(),
        batch.stage().name(),
        batch.start(),
        batch.end(),
        batch.stage() == FirmBatch.Stage.RUNNING ? batch.since() : null,
        batch.expectedEnd(),
        batch.interrupted(),
        batch.jobCount(),
        jobIds,
        maxJobs.isPresent() ? null : attributes(reader, batch));
  }

  private static Map<String, Map<String, String>> attributes(LineReader reader, FirmBatch batch) {
    Map<String, Map<String, String>> byJob = new LinkedHashMap<>();
    for (int part = 1; part <= batch.parts(); part++) {
      byJob.putAll(reader.attributes(batch, part));
    }
    return byJob;
  }

  private static ApiResponses.Plan plan(LinePlan plan, QueueView queue, Detail detail) {
    Set<String> late = queue.late().stream().map(Lateness::jobId).collect(Collectors.toSet());
    int named = Math.min(MAX_JOBS_NAMED, detail.jobs().orElse(MAX_JOBS_NAMED));
    List<ApiResponses.PlannedBatch> batches = new ArrayList<>();
    for (TentativeBatch batch : plan.batches()) {
      if (detail.includes(batch.machineId())) {
        List<String> jobIds =
            queue.planned().getOrDefault(batch, List.of()).stream().map(QueuedJob::id).toList();
        batches.add(
            new ApiResponses.PlannedBatch(
                batch.machineId(),
                batch.start(),
                batch.end(),
                jobIds.size(),
                (int) jobIds.stream().filter(late::contains).count(),
                jobIds.stream().limit(named).toList()));
      }
    }
    Certificate certificate = plan.certificate();
    return new ApiResponses.Plan(
        plan.version(),
        plan.plannedAt(),
        certificate.objective(),
        certificate.lowerBound(),
        certificate.tolerance(),
        certificate.certified(),
        certificate.witness(),
        certificate.omittedWitnesses(),
        batches,
        plan.omittedBatches(),
        plan.jobs().planned(),
        plan.jobs().blocked(),
        plan.jobs().beyondLookAhead());
  }

  private static ApiResponses.Submission submission(JobCommand.Submit submit) {
    return new ApiResponses.Submission(
        orNull(submit.release()),
        submit.processing(),
        submit.delivery(),
        submit.level(),
        orNull(submit.due()),
        submit.attributes());
  }

  private static @Nullable Long orNull(OptionalLong value) {
    return value.isPresent() ? value.getAsLong() : null;
  }
}
