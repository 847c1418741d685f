package dev.ovenbird.stream;

import dev.ovenbird.events.JobAction;
import dev.ovenbird.events.JobEvent;
import dev.ovenbird.events.LineDefinition;
import dev.ovenbird.events.MachineDefinition;
import dev.ovenbird.events.MachineReport;
import dev.ovenbird.events.ReportType;
import dev.ovenbird.registry.GeneratedClasses;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;

/** Input events with the usual fields filled in. */
public final class Events {

  static {
    GeneratedClasses.trust();
  }

  private Events() {}

  /** Machines M1, M2, … of levels 1, 2, …. */
  public static LineDefinition.Builder line(String lineId, int machines) {
    return LineDefinition.newBuilder()
        .setLineId(lineId)
        .setMachines(
            IntStream.rangeClosed(1, machines)
                .mapToObj(level -> new MachineDefinition("M" + level, level))
                .toList());
  }

  public static JobEvent.Builder job(String lineId, String id, Instant release, Duration length) {
    return JobEvent.newBuilder()
        .setLineId(lineId)
        .setJobId(id)
        .setRelease(release)
        .setProcessingMillis(length.toMillis());
  }

  public static JobEvent cancel(String lineId, String jobId) {
    return JobEvent.newBuilder()
        .setAction(JobAction.CANCEL)
        .setLineId(lineId)
        .setJobId(jobId)
        .build();
  }

  public static MachineReport.Builder report(
      ReportType type, String lineId, String machineId, Instant time) {
    return MachineReport.newBuilder()
        .setType(type)
        .setLineId(lineId)
        .setMachineId(machineId)
        .setTime(time);
  }
}
