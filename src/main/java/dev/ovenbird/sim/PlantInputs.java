package dev.ovenbird.sim;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.input.LineSpec;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Turns the model's jobs and machines into a line's inputs. Every simulated plant, and {@code
 * send}, goes through here, so this is the one place that must learn a new field of either.
 */
public final class PlantInputs {

  private PlantInputs() {}

  public static JobCommand.Submit submit(
      Job job, long revision, Timeline timeline, Map<String, String> attributes) {
    return new JobCommand.Submit(
        job.id(),
        revision,
        OptionalLong.of(timeline.time(job.release())),
        timeline.duration(job.processing()),
        timeline.duration(job.delivery()),
        job.minMachine(),
        job.due().isPresent()
            ? OptionalLong.of(timeline.time(job.due().getAsLong()))
            : OptionalLong.empty(),
        attributes);
  }

  /** The instance's machines, in its order. They must all be free from the origin. */
  static List<LineSpec.Machine> machines(Instance instance) {
    if (instance.ready().stream().anyMatch(ready -> ready != 0)) {
      throw new IllegalArgumentException("a simulation starts with every machine free");
    }
    return LineSpec.numberedMachines(instance.machines());
  }

  /** A line whose controllers report, as simulated ones do. */
  public static LineSpec spec(List<LineSpec.Machine> machines, Policy policy) {
    return new LineSpec(machines, true, policy);
  }
}
