package dev.ovenbird.ops;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.view.JobView;
import dev.ovenbird.line.view.LineReader;
import dev.ovenbird.line.view.QueueView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the jobs that need attention. A late job is no less late for having turned firm. */
final class LateAndBlockedJobs {

  /** Each firm job costs a look-up, where the queue is one scan. */
  private static final int MAX_FIRM_JOBS_READ = 1000;

  private LateAndBlockedJobs() {}

  static ApiResponses.Trouble of(LineReader reader, QueueView queue, long now) {
    List<ApiResponses.LateJob> late = new ArrayList<>();
    for (QueueView.Late it : queue.late()) {
      long due = it.job().due().orElseThrow();
      late.add(new ApiResponses.LateJob(it.job().id(), "WAITING", due, it.finish(), it.lateness()));
    }
    long firm = 0;
    for (FirmBatch batch : reader.view().pool().openBatches()) {
      for (String jobId :
          ApiMapper.jobIds(reader, batch, (int) Math.max(0, MAX_FIRM_JOBS_READ - firm))) {
        reader
            .job(jobId, now)
            .filter(LateAndBlockedJobs::firm)
            .flatMap(view -> againstDueDate(view, now))
            .filter(job -> job.lateness() > 0)
            .ifPresent(late::add);
      }
      firm += batch.jobCount();
    }
    late.sort(Comparator.comparingLong(ApiResponses.LateJob::lateness).reversed());
    return new ApiResponses.Trouble(
        queue.complete() && firm <= MAX_FIRM_JOBS_READ,
        late.size(),
        late.stream().limit(ApiMapper.MAX_JOBS_NAMED).toList(),
        queue.blocked().stream()
            .limit(ApiMapper.MAX_JOBS_NAMED)
            .map(job -> new ApiResponses.BlockedJob(job.id(), job.level()))
            .toList());
  }

  /** Empty without a due date or a batch. A batch that is still open ends no sooner than now. */
  static Optional<ApiResponses.LateJob> againstDueDate(JobView view, long now) {
    if (!(view.job().command() instanceof JobCommand.Submit submit) || submit.due().isEmpty()) {
      return Optional.empty();
    }
    long due = submit.due().getAsLong();
    QueuedJob queued = QueuedJob.of(submit, Policy.DEFAULT, now);
    return view.slot()
        .map(slot -> firm(view) ? Math.max(slot.end(), now) : slot.end())
        .map(
            finish ->
                new ApiResponses.LateJob(
                    submit.jobId(),
                    view.job().stage().name(),
                    due,
                    finish,
                    queued.lateness(finish).orElseThrow()));
  }

  private static boolean firm(JobView view) {
    JobRecord.Stage stage = view.job().stage();
    return stage == JobRecord.Stage.ASSIGNED || stage == JobRecord.Stage.RUNNING;
  }
}
