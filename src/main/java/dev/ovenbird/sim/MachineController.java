package dev.ovenbird.demo;

import dev.ovenbird.events.Assignment;
import dev.ovenbird.events.AssignmentType;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.events.ReportType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One machine's controller: it runs the batch that it is assigned, and reports what happens. */
final class Controller {

  /** An assignment with all its parts. Times are epoch milliseconds. */
  record Load(String batchId, long start, long end, List<String> jobIds) {}

  /** How a load really turns out. */
  record Fate(long end, List<String> failedJobIds) {}

  private record Run(Load load, Fate fate, boolean started) {}

  private final String lineId;
  private final String machineId;
  private final Function<Load, Fate> fate;
  private final List<String> gathered = new ArrayList<>();
  private @Nullable Run run;
  private boolean down;

  Controller(String lineId, String machineId, Function<Load, Fate> fate) {
    this.lineId = lineId;
    this.machineId = machineId;
    this.fate = fate;
  }

  /** Takes one of this machine's records, and returns the load if the record completes one. */
  Optional<Load> take(Assignment record) {
    if (record.getType() == AssignmentType.REVOKED) {
      // A batch that is already in the machine runs on; its reports set the service right.
      if (run != null && !run.started && run.load.batchId.equals(record.getBatchId())) {
        run = null;
      }
      return Optional.empty();
    }
    if (record.getType() != AssignmentType.ASSIGNED) {
      return Optional.empty();
    }
    if (record.getPart() == 1) {
      gathered.clear();
    }
    gathered.addAll(record.getJobIds());
    if (record.getPart() < record.getParts()) {
      return Optional.empty();
    }
    Load load =
        new Load(
            record.getBatchId(),
            record.getStart().toEpochMilli(),
            record.getEnd().toEpochMilli(),
            List.copyOf(gathered));
    // A machine holds one assignment at a time, so a new one means that the last is closed.
    run = new Run(load, fate.apply(load), false);
    return Optional.of(load);
  }

  /** Runs the machine up to the given time, and returns what it has to report. */
  List<MachineReport> runUntil(long now) {
    List<MachineReport> reports = new ArrayList<>();
    if (run != null && !run.started && !down && run.load.start <= now) {
      run = new Run(run.load, run.fate, true);
      reports.add(about(run, ReportType.STARTED, run.load.start).build());
    }
    if (run != null && run.started && run.fate.end <= now) {
      List<String> failed = run.fate.failedJobIds;
      ReportType type = failed.isEmpty() ? ReportType.COMPLETED : ReportType.FAILED;
      reports.add(about(run, type, run.fate.end).setFailedJobIds(failed).build());
      run = null;
    }
    return reports;
  }

  /** Stops the machine, which spoils the batch in it. */
  List<MachineReport> breakDown(long now, OptionalLong expectedUp) {
    down = true;
    MachineReport.Builder notice = report(ReportType.DOWN, now);
    expectedUp.ifPresent(time -> notice.setExpectedUp(Instant.ofEpochMilli(time)));
    List<MachineReport> reports = new ArrayList<>(List.of(notice.build()));
    if (run != null && run.started) {
      reports.add(about(run, ReportType.FAILED, now).build());
      run = null;
    }
    return reports;
  }

  MachineReport comeUp(long now) {
    down = false;
    return report(ReportType.UP, now).build();
  }

  /** When the batch that it holds will end, if it holds one. */
  OptionalLong busyUntil() {
    return run == null ? OptionalLong.empty() : OptionalLong.of(run.fate.end);
  }

  boolean aboutToStart() {
    return run != null && !run.started;
  }

  private MachineReport.Builder about(Run batch, ReportType type, long time) {
    return report(type, time).setBatchId(batch.load.batchId);
  }

  private MachineReport.Builder report(ReportType type, long time) {
    return MachineReport.newBuilder()
        .setType(type)
        .setLineId(lineId)
        .setMachineId(machineId)
        .setTime(Instant.ofEpochMilli(time));
  }
}
