package dev.ovenbird.line;

import dev.ovenbird.line.handler.BatchReportHandler;
import dev.ovenbird.line.handler.DefinitionHandler;
import dev.ovenbird.line.handler.JobCommandHandler;
import dev.ovenbird.line.handler.MachineNoticeHandler;
import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.Definition;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.lifecycle.BatchLifecycle;
import dev.ovenbird.line.lifecycle.BatchTimeouts;
import dev.ovenbird.line.lifecycle.Dispatcher;
import dev.ovenbird.line.lifecycle.JobLifecycle;
import dev.ovenbird.line.lifecycle.RetentionSweeper;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.planning.Replanner;
import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
import java.util.function.Consumer;

/**
 * One production line. All that it must remember is in its {@link LineState}, which nothing else
 * may change. Inputs only record what happened; planning and dispatching wait for a tick.
 */
public final class Line {

  /** Solver steps per replan, unless set otherwise. */
  public static final long DEFAULT_REPLAN_STEPS = 5_000_000;

  private final LineState state;
  private final LineStatusDraft status;
  private final JobCommandHandler jobCommands;
  private final BatchReportHandler batchReports;
  private final MachineNoticeHandler machineNotices;
  private final DefinitionHandler definitions;
  private final BatchTimeouts timeouts;
  private final Replanner replanner;
  private final Dispatcher dispatcher;
  private final RetentionSweeper retention;

  public Line(LineState state, long replanSteps, Consumer<Decision> decisions) {
    this.state = state;
    status = new LineStatusDraft(state);
    retention = new RetentionSweeper(state, status);
    var queue = new ReleaseWindows(state, status);
    var jobs = new JobLifecycle(state, queue, retention, decisions);
    var batches = new BatchLifecycle(state, jobs, retention, decisions);
    jobCommands = new JobCommandHandler(state, jobs, decisions);
    batchReports = new BatchReportHandler(state, status, batches, decisions);
    machineNotices = new MachineNoticeHandler(state, status, batches, decisions);
    definitions = new DefinitionHandler(state, status, batches);
    timeouts = new BatchTimeouts(state, status, batches);
    replanner = new Replanner(state, status, queue, replanSteps, decisions);
    dispatcher = new Dispatcher(state, status, queue, batches);
  }

  /** Applies an input, ignores it as a resend, or rejects it. */
  public void apply(Input input, long now) {
    if (input instanceof JobCommand command) {
      jobCommands.handle(command, now);
    } else if (input instanceof BatchReport report) {
      batchReports.handle(report, now);
    } else if (input instanceof MachineNotice notice) {
      machineNotices.handle(notice, now);
    } else {
      definitions.handle((Definition) input, now);
    }
    status.countInput();
    status.save();
  }

  /** When the line next needs a tick, or {@link LineStatus#NEVER}. */
  public long wakeAt() {
    return state.status().wakeAt(state.policy().remember());
  }

  /**
   * Does what is due: moves batches on by the clock, replans, dispatches, and forgets the distant
   * past. The caller must have applied the input that was waiting.
   *
   * @param connectedSince since when input has been reaching the line without a break
   * @return whether it replanned
   */
  public boolean tick(long now, long connectedSince) {
    boolean due = state.status().replanAt() <= now;
    if (due) {
      timeouts.fire(now, connectedSince);
      dispatcher.dispatch(replanner.replan(now), now);
      timeouts.scheduleNext(now, connectedSince);
    }
    retention.sweep(now);
    status.save();
    return due;
  }
}
