package dev.ovenbird.cli.planning;

import dev.ovenbird.cli.options.JobFileOptions;
import dev.ovenbird.cli.options.MachineOptions;
import dev.ovenbird.files.JobFile;
import dev.ovenbird.files.Plant;
import dev.ovenbird.files.report.Report;
import dev.ovenbird.files.time.TimeScale;
import dev.ovenbird.line.input.Policy;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Plan;
import dev.ovenbird.sim.Simulation;
import dev.ovenbird.solver.ShopFloorRule;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Replay a job file as the live service would run it, beside the shop-floor rule.",
      "No job is seen before it is announced. A plain number in a flag counts the file's unit."
    },
    customSynopsis = "ovenbird simulate FILE --machines M [OPTIONS]",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SimulateCommand implements Runnable {

  enum Decider {
    OVENBIRD,
    FIFO
  }

  @Spec private CommandSpec spec;
  @Mixin private JobFileOptions file;
  @Mixin private MachineOptions machines;
  @Mixin private EpsilonOption epsilon;
  @Mixin private ReportOptions output;

  @Option(
      names = "--notice",
      order = 2,
      paramLabel = "N",
      description = "How long before its release each job is announced, such as 4h. Default: 0.")
  private @Nullable String notice;

  @Option(
      names = "--policy",
      order = 3,
      paramLabel = "ovenbird|fifo",
      description =
          "fifo is the shop-floor rule: a free machine at once takes every waiting job that it may."
              + " Default: ovenbird.")
  private Decider decider = Decider.OVENBIRD;

  @Option(
      names = "--lead",
      order = 4,
      paramLabel = "N",
      description =
          "How long before its start a batch turns firm. Default: 1m, or 0 if nothing gives the"
              + " file a unit.")
  private @Nullable String lead;

  @Option(
      names = "--look-ahead",
      order = 5,
      paramLabel = "N",
      description = "How far ahead jobs are planned. Default: 24h, or the notice if longer.")
  private @Nullable String lookAhead;

  @Override
  public void run() {
    output.check();
    PrintWriter err = spec.commandLine().getErr();
    Plant plant = file.readBasic(machines, output.needsJobRows(), err);
    output.check(plant);
    JobFile jobs = plant.file();
    Instance instance = plant.instance();
    Duration ahead = DurationInFileUnit.of("--notice", notice, jobs.scale(), Duration.ZERO);
    Policy policy = policy(jobs.scale(), ahead);

    ProgressInterval interval = new ProgressInterval();
    IntConsumer progress =
        assigned -> {
          if (interval.lineDue()) {
            err.printf("%,d of %,d jobs assigned%n", assigned, jobs.jobs().size());
          }
        };
    Plan plan =
        decider == Decider.FIFO
            ? ShopFloorRule.plan(instance)
            : Simulation.run(instance, jobs.scale().tick(), ahead, policy, progress);
    Report.Ran ran = new Report.Ran(ahead, decider == Decider.FIFO);
    output.print(new Report(plant, plan, ran), spec.commandLine().getOut());
  }

  /** A line's defaults, but replanning at once: a file's times are often not seconds at all. */
  private Policy policy(TimeScale scale, Duration ahead) {
    Policy usual = Policy.DEFAULT;
    Duration usualLead = Duration.ofMillis(scale.isRealTime() ? usual.lead() : 0);
    Duration usualLookAhead = Duration.ofMillis(Math.max(usual.lookAhead(), ahead.toMillis()));
    return new Policy(
        epsilon.get(),
        usual.window(),
        DurationInFileUnit.of("--look-ahead", lookAhead, scale, usualLookAhead).toMillis(),
        0,
        DurationInFileUnit.of("--lead", lead, scale, usualLead).toMillis(),
        usual.startTimeout(),
        usual.maxFailures(),
        usual.remember());
  }
}
