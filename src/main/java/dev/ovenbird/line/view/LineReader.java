package dev.ovenbird.line.view;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.state.TentativeBatchFinder;
import dev.ovenbird.line.view.JobView.Slot;
import dev.ovenbird.line.view.QueueView.Late;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Answers the questions about a line that need more than its {@link LineView}. */
public final class LineReader {

  private final LineView view;
  private final LineState state;
  private final TentativeBatchFinder finder;

  public LineReader(LineView view, LineState state) {
    this.view = view;
    this.state = state;
    this.finder = new TentativeBatchFinder(view.plan().map(LinePlan::batches).orElse(List.of()));
  }

  public LineView view() {
    return view;
  }

  /** The job ids of one part of a batch. Parts count from 1. */
  public List<String> jobIds(FirmBatch batch, int part) {
    return state.part(batch, part).jobIds();
  }

  /** What the factory sent along with a job; nothing for one that is cancelled or unknown. */
  public Map<String, String> attributes(String jobId) {
    return state
        .job(jobId)
        .map(job -> job.command() instanceof JobCommand.Submit submit ? submit.attributes() : null)
        .orElse(Map.of());
  }

  public Optional<JobView> job(String jobId, long now) {
    return state.job(jobId).map(job -> locate(job, now));
  }

  /** Reads at most {@code limit} waiting jobs, the earliest windows first. */
  public QueueView queue(int limit, long now) {
    List<QueuedJob> front = new ArrayList<>();
    state
        .queue()
        .scan(
            view.status().firstWindow(),
            LineStatus.NEVER,
            job -> front.size() < limit && front.add(job));

    int topLevel = view.pool().topLevel(now);
    Map<TentativeBatch, List<QueuedJob>> planned = new HashMap<>();
    List<Late> late = new ArrayList<>();
    List<QueuedJob> blocked = new ArrayList<>();
    for (QueuedJob job : front) {
      if (job.level() > topLevel) {
        blocked.add(job);
        continue;
      }
      finder
          .batchOf(job)
          .ifPresent(
              batch -> {
                planned.computeIfAbsent(batch, unused -> new ArrayList<>()).add(job);
                long lateness = job.lateness(batch.end()).orElse(0);
                if (lateness > 0) {
                  late.add(new Late(job, batch.end(), lateness));
                }
              });
    }
    late.sort(Comparator.comparingLong(Late::lateness).reversed());
    return new QueueView(front.size() >= view.waiting(), planned, late, blocked);
  }

  private JobView locate(JobRecord job, long now) {
    if (job.stage() != JobRecord.Stage.WAITING) {
      return new JobView(job, job.batchId().flatMap(state::batch).map(LineReader::slot), false);
    }
    Optional<Slot> slot =
        state
            .queue()
            .get(new TableKey(job.window(), job.id()))
            .flatMap(finder::batchOf)
            .map(batch -> new Slot(batch.machineId(), batch.start(), batch.end()));
    return new JobView(job, slot, job.submitted().level() > view.pool().topLevel(now));
  }

  private static Slot slot(FirmBatch batch) {
    long end = batch.stage().open() ? batch.expectedEnd() : batch.since();
    return new Slot(batch.machineId(), Math.min(batch.expectedStart(), end), end);
  }
}
