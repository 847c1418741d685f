package dev.ovenbird.line.state;

import dev.ovenbird.line.input.JobCommand;
import java.util.List;

/**
 * The jobs of one part of a firm batch. Parts keep every record small.
 *
 * @param carried those jobs as they were assigned. Format 1 did not keep them, so any may be
 *     missing from a batch of that time.
 */
public record BatchPart(List<String> jobIds, List<JobCommand.Submit> carried) {

  public BatchPart {
    jobIds = List.copyOf(jobIds);
    carried = List.copyOf(carried);
  }

  public static BatchPart of(List<JobCommand.Submit> jobs) {
    return new BatchPart(jobs.stream().map(JobCommand::jobId).toList(), jobs);
  }

  public static TableKey key(String batchId, int part) {
    return new TableKey(part, batchId);
  }
}
