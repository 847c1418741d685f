package dev.ovenbird.ops.api;

import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.view.QueueView;
import dev.ovenbird.model.Sizes;
import java.math.BigDecimal;
import java.util.List;

/**
 * The jobs of a tentative batch: those that it lists, or else those at the queue's front that fall
 * into it.
 *
 * @param complete false if more may lie behind the queue's front
 */
record PlannedJobs(List<String> ids, BigDecimal size, boolean complete) {

  static PlannedJobs of(TentativeBatch batch, QueueView queue) {
    if (batch.listsJobs()) {
      return new PlannedJobs(batch.jobIds(), Sizes.decimal(batch.size()), true);
    }
    List<QueuedJob> jobs = queue.planned().getOrDefault(batch, List.of());
    return new PlannedJobs(
        jobs.stream().map(QueuedJob::id).toList(),
        jobs.stream()
            .map(job -> Sizes.decimal(job.traits().size()))
            .reduce(BigDecimal.ZERO, BigDecimal::add),
        queue.complete());
  }
}
