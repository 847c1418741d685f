package dev.ovenbird.line;

import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import java.util.List;
import java.util.function.Predicate;

/**
 * The queue: waiting jobs in windows by rounded release, with summaries and agenda kept in step. A
 * job stays in the window where it was put, so the width can change under a full queue.
 */
final class ReleaseWindows {

  private final Turn turn;

  ReleaseWindows(Turn turn) {
    this.turn = turn;
  }

  void add(QueuedJob job) {
    turn.ledger().queue().put(new TableKey(job.window(), job.id()), job);
    turn.summaries().arrived(job, horizon());
    turn.agenda().firstWindow(Math.min(turn.agenda().firstWindow(), job.window()));
    count(job.window(), job.level(), 1);
  }

  void remove(long window, String jobId, int level) {
    turn.ledger().queue().remove(new TableKey(window, jobId));
    turn.summaries().left(window, jobId, level);
    count(window, level, -1);
  }

  private void count(long window, int level, int change) {
    turn.agenda().countWaiting(level, change);
    if (window > horizon()) {
      replanWhenNear(window);
    } else if (level <= turn.floor().topLevel(turn.now())) {
      turn.agenda().changeQueue();
    }
  }

  /** The summaries within the look-ahead. Asks for a replan when the next window draws near. */
  List<Summary> near() {
    List<Summary> near = turn.summaries().upTo(horizon());
    long next = turn.summaries().nextWindow();
    if (next != LineStatus.NEVER) {
      replanWhenNear(next);
    }
    turn.agenda().firstWindow(near.isEmpty() ? next : near.get(0).window());
    return near;
  }

  /** Visits a window's jobs until the visitor returns false. */
  void scan(long window, Predicate<QueuedJob> visitor) {
    turn.ledger().queue().scan(window, window, visitor);
  }

  private void replanWhenNear(long window) {
    turn.agenda().replanBy(window - turn.policy().lookAhead());
  }

  private long horizon() {
    return turn.now() + turn.policy().lookAhead();
  }
}
