package dev.ovenbird.line.queue;

import dev.ovenbird.line.state.QueuedJob;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first few of any number of jobs, in some order. It holds a reserve behind them, to move up as
 * jobs leave, and forgets the rest.
 */
final class Shortlist {

  private final Comparator<QueuedJob> order;
  private final NavigableSet<QueuedJob> held;
  private final int length;
  private final int reserve;

  /** Every job before this one is held, and no other. Null until a job has been forgotten. */
  private @Nullable QueuedJob cutoff;

  Shortlist(Comparator<QueuedJob> order, int length, int reserve) {
    this.order = order.thenComparing(QueuedJob::id);
    this.held = new TreeSet<>(this.order);
    this.length = length;
    this.reserve = reserve;
  }

  void add(QueuedJob job) {
    if (cutoff == null || order.compare(job, cutoff) < 0) {
      held.add(job);
      if (held.size() > length + reserve) {
        cutoff = held.pollLast();
      }
    }
  }

  void remove(QueuedJob job) {
    held.remove(job);
  }

  /** Whether a job that it has forgotten would now be among the first. */
  boolean exhausted() {
    return cutoff != null && held.size() < length;
  }

  Stream<QueuedJob> first() {
    return held.stream().limit(length);
  }

  /** The jobs that it holds behind the first. */
  Stream<QueuedJob> reserve() {
    return held.stream().skip(length);
  }
}
