package dev.ovenbird.line.state;

/**
 * The batch that a machine ran last, which left it set up for that family.
 *
 * @param time of the latest report on it, so that a late report of an earlier batch changes nothing
 */
public record LastRun(String family, long time) {}
