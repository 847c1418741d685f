package dev.ovenbird.line;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import java.lang.ref.SoftReference;
import java.util.function.Consumer;

/**
 * One production line. All that it must remember is in its ledger, which nothing else may change.
 * Inputs only record what happened; planning and dispatching wait for a tick.
 */
public final class Line {

  /** Solver steps per replan, unless set otherwise. */
  public static final long DEFAULT_REPLAN_STEPS = 5_000_000;

  private final LineState ledger;
  private final long replanSteps;
  private final Consumer<Decision> outbox;

  /** Soft, so that more waiting jobs than the heap can summarise cost time and not the service. */
  private SoftReference<Summaries> summaries = new SoftReference<>(null);

  public Line(LineState ledger, long replanSteps, Consumer<Decision> outbox) {
    this.ledger = ledger;
    this.replanSteps = replanSteps;
    this.outbox = outbox;
  }

  /** Applies an input, ignores it as a resend, or refuses it. */
  public void apply(Input input, long now) {
    var turn = turn(now);
    if (input instanceof JobCommand order) {
      new JobLifecycle(turn).take(order);
    } else if (input instanceof BatchReport report) {
      new BatchReportHandler(turn).take(report);
    } else if (input instanceof MachineNotice notice) {
      new MachineEventHandler(turn).take(notice);
    } else {
      new MachineEventHandler(turn).take((Definition) input);
    }
    turn.agenda().countInput();
    turn.agenda().save();
  }

  /** When the line next needs a tick, or {@link LineStatus#NEVER}. */
  public long wakeAt() {
    return ledger.agenda().wakeAt(ledger.floor().policy().remember());
  }

  /**
   * Does what is due: moves batches on by the clock, replans, dispatches, and forgets the distant
   * past. The caller must have applied the input that was waiting.
   *
   * @param connectedSince since when input has been reaching the line without a break
   * @return whether it replanned
   */
  public boolean tick(long now, long connectedSince) {
    var turn = turn(now);
    boolean due = ledger.agenda().replanAt() <= now;
    if (due) {
      var timers = new BatchTimeouts(turn, connectedSince);
      timers.fire();
      new Dispatcher(turn).dispatch(new Replanner(turn, replanSteps).replan());
      timers.set();
    }
    new RetentionSweeper(turn).forgetOld();
    turn.agenda().save();
    return due;
  }

  private Turn turn(long now) {
    Summaries kept = summaries.get();
    if (kept == null) {
      kept = new Summaries(ledger.queue(), ledger.agenda().firstWindow());
      summaries = new SoftReference<>(kept);
    }
    return new Turn(ledger, kept, new LineStatusDraft(ledger, now), outbox, now);
  }
}
