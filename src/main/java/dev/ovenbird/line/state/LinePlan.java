package dev.ovenbird.line.state;

import java.util.List;

/**
 * A line's tentative plan, as last published.
 *
 * @param batches in order of start, less those that have turned firm since
 * @param omittedBatches later batches, left out to keep the record small
 * @param refined the plan was made from the real jobs of rounded windows, not their stand-ins
 */
public record LinePlan(
    long version,
    long plannedAt,
    List<TentativeBatch> batches,
    int omittedBatches,
    Certificate certificate,
    boolean refined,
    JobCounts jobs) {

  public LinePlan {
    batches = List.copyOf(batches);
  }

  public LinePlan withBatches(List<TentativeBatch> remaining) {
    return new LinePlan(version, plannedAt, remaining, omittedBatches, certificate, refined, jobs);
  }
}
