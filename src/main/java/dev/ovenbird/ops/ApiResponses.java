package dev.ovenbird.ops;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of the API, field for field; docs/http.md describes it. Clients rely on these names, so
 * fields may be added but never changed. Times are epoch milliseconds, durations milliseconds.
 */
final class ApiResponses {

  private ApiResponses() {}

  record ErrorMessage(String error) {}

  record Status(
      long now, String state, String description, boolean ready, @Nullable List<Lag> lag) {}

  record Lag(String topic, long records) {}

  record LineList(
      boolean complete,
      List<String> unreachable,
      List<LineSummary> lines,
      @Nullable List<Rejection> unlistedRejections) {}

  record LineSummary(
      String lineId,
      String state,
      MachineCounts machines,
      long waiting,
      long blocked,
      long replanOverdue,
      @Nullable Quality plan,
      long lateUnplanned,
      int silentMachines,
      int openConflicts,
      @Nullable String planningFailure) {}

  record MachineCounts(int running, int assigned, int idle, int down) {}

  record Quality(
      long plannedAt, long objective, long lowerBound, long tolerance, boolean certified) {}

  record Line(
      String lineId,
      long now,
      String state,
      boolean reports,
      double epsilon,
      long lookAhead,
      long lead,
      long waiting,
      long blocked,
      long replanOverdue,
      List<Machine> machines,
      List<Assignment> assignments,
      @Nullable Plan plan,
      Trouble trouble,
      @Nullable String planningFailure,
      List<OpenConflict> conflicts,
      List<Rejection> rejections) {}

  record OpenConflict(
      String kind,
      String batchId,
      String machineId,
      long time,
      int jobCount,
      List<String> jobIds) {}

  record Rejection(
      @Nullable String lineId,
      long time,
      String topic,
      int partition,
      long offset,
      String kind,
      boolean applied,
      String reason) {}

  record Machine(
      String machineId,
      int level,
      String state,
      @Nullable Long downSince,
      @Nullable Long expectedUp,
      @Nullable Long passedOverUntil,
      boolean silent) {}

  record Assignment(
      String batchId,
      String machineId,
      String state,
      long start,
      long end,
      @Nullable Long startedAt,
      long expectedEnd,
      boolean interrupted,
      int jobCount,
      List<String> jobIds,
      @JsonInclude(JsonInclude.Include.NON_NULL)
          @Nullable Map<String, Map<String, String>> attributes) {}

  record Plan(
      long version,
      long plannedAt,
      long objective,
      long lowerBound,
      long tolerance,
      boolean certified,
      List<String> witness,
      int omittedWitnesses,
      List<PlannedBatch> batches,
      int omittedBatches,
      long plannedJobs,
      long blockedJobs,
      long beyondLookAheadJobs) {}

  record PlannedBatch(
      String machineId, long start, long end, int jobCount, int lateCount, List<String> jobIds) {}

  record Trouble(boolean complete, long lateCount, List<LateJob> late, List<BlockedJob> blocked) {}

  record LateJob(
      String jobId, String state, long due, long finish, long lateness, boolean planned) {}

  record BlockedJob(String jobId, int level) {}

  record Job(
      String lineId,
      String jobId,
      long now,
      String state,
      long since,
      long revision,
      int failures,
      boolean blocked,
      @Nullable String batchId,
      @Nullable String machineId,
      @Nullable Long start,
      @Nullable Long finish,
      @Nullable Long lateness,
      @Nullable Submission order) {}

  record Submission(
      @Nullable Long release,
      long processing,
      long delivery,
      int level,
      @Nullable Long due,
      Map<String, String> attributes) {}
}
