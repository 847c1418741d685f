package dev.ovenbird.line;

import dev.ovenbird.line.ledger.Agenda;
import dev.ovenbird.line.ledger.Ledger;
import dev.ovenbird.line.ledger.Place;
import dev.ovenbird.line.ledger.Summary;
import dev.ovenbird.line.ledger.Waiting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The queue: waiting jobs in windows by rounded release, with a summary per window and level. A job
 * stays in the window where it was put, so the width can change under a full queue.
 */
final class Windows {

  private final Turn turn;
  private final Ledger ledger;

  Windows(Turn turn) {
    this.turn = turn;
    this.ledger = turn.ledger();
  }

  /** Returns the start of the job's window. */
  long add(Waiting job) {
    long window = turn.policy().windowOf(job.release());
    ledger.queue().put(new Place(window, job.id()), job);
    Place place = Summary.place(window, job.level());
    Optional<Summary> before = ledger.summaries().get(place);
    (before.isPresent() ? before.get().plus(job) : Optional.of(Summary.of(window, job)))
        .ifPresent(summary -> ledger.summaries().put(place, summary));
    count(window, job.level(), 1);
    return window;
  }

  /** The summary is only marked, so that a run of cancellations costs one rebuild. */
  void remove(long window, String jobId, int level) {
    ledger.queue().remove(new Place(window, jobId));
    ledger
        .summaries()
        .get(Summary.place(window, level))
        .flatMap(summary -> summary.minus(jobId))
        .ifPresent(stale -> ledger.summaries().put(stale.place(), stale));
    count(window, level, -1);
  }

  private void count(long window, int level, int change) {
    turn.agenda().countWaiting(level, change);
    long near = window - turn.policy().lookAhead();
    if (near > turn.now()) {
      turn.agenda().replanBy(near);
    } else if (level <= turn.floor().topLevel(turn.now())) {
      turn.agenda().changeQueue();
    }
  }

  /** The summaries within the look-ahead, all fresh. Asks for a replan when the next draws near. */
  List<Summary> near() {
    long lookAhead = turn.policy().lookAhead();
    List<Summary> fresh = new ArrayList<>();
    Map<Long, List<Summary>> stale = new HashMap<>();
    ledger
        .summaries()
        .scan(
            -Agenda.NEVER,
            Agenda.NEVER,
            summary -> {
              if (summary.window() - lookAhead > turn.now()) {
                turn.agenda().replanBy(summary.window() - lookAhead);
                return false;
              }
              if (summary.stale()) {
                stale.computeIfAbsent(summary.window(), unused -> new ArrayList<>()).add(summary);
              } else {
                fresh.add(summary);
              }
              return true;
            });
    stale.forEach((window, summaries) -> fresh.addAll(rebuild(window, summaries)));
    return fresh;
  }

  /** Visits a window's jobs until the visitor returns false. */
  void scan(long window, Predicate<Waiting> visitor) {
    ledger.queue().scan(window, window, visitor);
  }

  void forEach(long window, Consumer<Waiting> visitor) {
    scan(
        window,
        job -> {
          visitor.accept(job);
          return true;
        });
  }

  private List<Summary> rebuild(long window, List<Summary> stale) {
    Map<Integer, Optional<Summary>> byLevel = new HashMap<>();
    stale.forEach(summary -> byLevel.put(summary.level(), Optional.empty()));
    forEach(
        window,
        job ->
            byLevel.computeIfPresent(
                job.level(),
                (level, sofar) ->
                    Optional.of(
                        sofar
                            .map(summary -> summary.plus(job).orElse(summary))
                            .orElseGet(() -> Summary.of(window, job)))));
    byLevel.forEach(
        (level, rebuilt) ->
            rebuilt.ifPresentOrElse(
                summary -> ledger.summaries().put(summary.place(), summary),
                () -> ledger.summaries().remove(Summary.place(window, level))));
    return byLevel.values().stream().flatMap(Optional::stream).toList();
  }
}
