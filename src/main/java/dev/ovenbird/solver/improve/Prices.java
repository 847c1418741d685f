package dev.ovenbird.solver.improve;

/**
 * What a slice's cost is made of. Each is a price per tick.
 *
 * @param target no job should be later than this
 * @param excess of time by which batches miss the target
 * @param machineTime of set-up or processing, on a machine of mean capacity
 * @param fillRebate the share of a batch's machine time that is waived if it is perfectly full. The
 *     rebate grows with the square of the fill, so a full batch and a nearly empty one cost less
 *     than two that are half full, and the nearly empty one can then be dissolved.
 * @param tardiness of a job's tardiness, times its late cost
 * @param completion of a job's completion time; if 0, neither it nor tardiness is looked at
 */
record Prices(
    long target,
    double excess,
    double machineTime,
    double fillRebate,
    double tardiness,
    double completion) {

  /** A price of excess that nothing outweighs. */
  static final double PROHIBITIVE = 1e9;

  /** Whether it matters when jobs end, as long as they meet the target. */
  boolean countJobs() {
    return completion > 0;
  }
}
