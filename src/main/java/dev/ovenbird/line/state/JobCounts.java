package dev.ovenbird.line.state;

/**
 * The waiting jobs at one replan, by whether the plan has them and why not.
 *
 * @param blocked no present machine may run them
 * @param beyondLookAhead not blocked, but released too far ahead
 */
public record JobCounts(long planned, long blocked, long beyondLookAhead) {

  public static final JobCounts NONE = new JobCounts(0, 0, 0);
}
