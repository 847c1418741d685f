package dev.ovenbird.sim;

import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.Input;
import dev.ovenbird.line.input.MachineNotice;
import dev.ovenbird.line.state.LineStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One simulated machine: it runs the batch that it is assigned, and reports what happens. */
public final class MachineController {

  /** How a batch really turns out. */
  public record Result(long end, List<String> failedJobIds) {}

  private record Run(AssignedBatch batch, Result result, boolean started) {}

  private final String machineId;
  private final Function<AssignedBatch, Result> resultOf;
  private final List<String> jobIdsSoFar = new ArrayList<>();
  private @Nullable Run run;
  private boolean down;

  MachineController(String machineId, Function<AssignedBatch, Result> resultOf) {
    this.machineId = machineId;
    this.resultOf = resultOf;
  }

  /** Receives part {@code number} of {@code parts}, and returns the whole batch with the last. */
  public Optional<AssignedBatch> assign(AssignedBatch part, int number, int parts) {
    if (number == 1) {
      jobIdsSoFar.clear();
    }
    jobIdsSoFar.addAll(part.jobIds());
    if (number < parts) {
      return Optional.empty();
    }
    var batch = new AssignedBatch(machineId, part.batchId(), part.start(), part.end(), jobIdsSoFar);
    // A machine holds one assignment at a time, so a new one means that the last is closed.
    run = new Run(batch, resultOf.apply(batch), false);
    return Optional.of(batch);
  }

  /** A batch that is already in the machine runs on; its reports set the line right. */
  public void revoke(String batchId) {
    if (run != null && !run.started && run.batch.batchId().equals(batchId)) {
      run = null;
    }
  }

  /** Runs the machine up to the given time, and returns what it has to report. */
  List<Input> runUntil(long now) {
    List<Input> reports = new ArrayList<>();
    if (run != null && !run.started && !down && run.batch.start() <= now) {
      run = new Run(run.batch, run.result, true);
      reports.add(report(run, BatchReport.Type.STARTED, run.batch.start(), List.of()));
    }
    if (run != null && run.started && run.result.end <= now) {
      List<String> failed = run.result.failedJobIds;
      var type = failed.isEmpty() ? BatchReport.Type.COMPLETED : BatchReport.Type.FAILED;
      reports.add(report(run, type, run.result.end, failed));
      run = null;
    }
    return reports;
  }

  /** When {@link #runUntil} next has something to report. */
  long nextReportAt() {
    if (run == null || (down && !run.started)) {
      return LineStatus.NEVER;
    }
    return run.started ? run.result.end : run.batch.start();
  }

  /** Stops the machine, which spoils the batch in it. */
  public List<Input> breakDown(long now, OptionalLong expectedUp) {
    down = true;
    List<Input> reports = new ArrayList<>();
    reports.add(new MachineNotice(machineId, true, now, expectedUp));
    if (run != null && run.started) {
      reports.add(report(run, BatchReport.Type.FAILED, now, List.of()));
      run = null;
    }
    return reports;
  }

  public Input comeUp(long now) {
    down = false;
    return new MachineNotice(machineId, false, now, OptionalLong.empty());
  }

  /** When the batch that it holds will end, if it holds one. */
  public OptionalLong busyUntil() {
    return run == null ? OptionalLong.empty() : OptionalLong.of(run.result.end);
  }

  private Input report(Run about, BatchReport.Type type, long time, List<String> failedJobIds) {
    return new BatchReport(type, machineId, about.batch.batchId(), time, failedJobIds);
  }
}
