package dev.ovenbird.line;

import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.LineStatus.LevelCount;
import dev.ovenbird.line.state.TableKey;
import java.util.ArrayList;
import java.util.List;

/** Gathers a turn's changes to the agenda, so that it is written once however many jobs move. */
final class LineStatusDraft {

  private final LineState ledger;
  private final long now;
  private final List<LevelCount> waiting;
  private long applied;
  private long firstWindow;
  private boolean queueChanged;
  private long replanAt;
  private long replannedAt;
  private long oldestFinished;

  LineStatusDraft(LineState ledger, long now) {
    this.ledger = ledger;
    this.now = now;
    LineStatus agenda = ledger.agenda();
    waiting = new ArrayList<>(agenda.waiting());
    applied = agenda.applied();
    firstWindow = agenda.firstWindow();
    queueChanged = agenda.queueChanged();
    replanAt = agenda.replanAt();
    replannedAt = agenda.replannedAt();
    oldestFinished = agenda.oldestFinished();
  }

  void countInput() {
    applied++;
  }

  void countWaiting(int level, int change) {
    for (int i = 0; i < waiting.size(); i++) {
      if (waiting.get(i).level() == level) {
        long jobs = waiting.get(i).jobs() + change;
        if (jobs == 0) {
          waiting.remove(i);
        } else {
          waiting.set(i, new LevelCount(level, jobs));
        }
        return;
      }
    }
    waiting.add(new LevelCount(level, change));
  }

  long firstWindow() {
    return firstWindow;
  }

  void firstWindow(long window) {
    firstWindow = window;
  }

  boolean queueChanged() {
    return queueChanged;
  }

  /** Notes that a job which the plan speaks of, or should, has come or gone. */
  void changeQueue() {
    queueChanged = true;
    replanSoon();
  }

  /**
   * Replans within one period. Even a quiet line waits half of one, or the first job of a burst
   * would take a machine for itself before the others have been read.
   */
  void replanSoon() {
    long period = ledger.floor().policy().replanPeriod();
    replanBy(Math.max(Math.min(replannedAt, now) + period, now + period / 2));
  }

  void replanBy(long time) {
    replanAt = Math.min(replanAt, time);
  }

  void replanned() {
    queueChanged = false;
    replanAt = LineStatus.NEVER;
    replannedAt = now;
  }

  long oldestFinished() {
    return oldestFinished;
  }

  void oldestFinished(long time) {
    oldestFinished = time;
  }

  void save() {
    ledger
        .agendas()
        .put(
            TableKey.ONLY,
            new LineStatus(
                applied,
                waiting,
                firstWindow,
                queueChanged,
                replanAt,
                replannedAt,
                oldestFinished));
  }
}
