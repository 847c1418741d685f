package dev.ovenbird.cli.planning;

import dev.ovenbird.cli.options.Interruption;
import dev.ovenbird.cli.options.JobFileOptions;
import dev.ovenbird.files.JobFile;
import dev.ovenbird.files.report.Report;
import dev.ovenbird.files.report.TimeFormatter;
import dev.ovenbird.model.Instance;
import dev.ovenbird.solver.Engine;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import dev.ovenbird.solver.Supervisor;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Plan a job file, and prove how far from the best possible the plan can be.",
      "Ctrl-C prints the best plan so far."
    },
    customSynopsis = "ovenbird solve FILE --machines M [OPTIONS]",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SolveCommand implements Runnable {

  @Spec private CommandSpec spec;
  @Mixin private JobFileOptions file;
  @Mixin private MachinesOption machines;
  @Mixin private EpsilonOption epsilon;
  @Mixin private ReportOptions output;

  @Option(
      names = "--engine",
      order = 2,
      paramLabel = "search|outline",
      description = "outline is the slower reference implementation. Default: search.")
  private Engine engine = Engine.SEARCH;

  @Option(
      names = "--time-limit",
      order = 3,
      paramLabel = "TIME|none",
      description = "When to settle for the best plan so far. Default: 10s.")
  private String timeLimit = "10s";

  @Override
  public void run() {
    SolveOptions options = SolveOptions.defaults().withEpsilon(epsilon.get()).withEngine(engine);
    Duration limit = limit();
    output.check();
    PrintWriter err = spec.commandLine().getErr();
    JobFile jobs = file.read(machines.get(), err);
    Instance instance = Instance.of(jobs.jobs(), machines.get());
    TimeFormatter terms = new TimeFormatter(jobs.scale());

    try (Interruption interruption = new Interruption()) {
      ProgressInterval pace = new ProgressInterval();
      Supervisor supervisor =
          (objective, lowerBound) -> {
            if (pace.lineDue()) {
              err.printf(
                  "%ds: objective %s, lower bound %s. Ctrl-C prints this plan.%n",
                  pace.elapsed().toSeconds(), terms.amount(objective), terms.amount(lowerBound));
            }
            return !interruption.requested() && pace.elapsed().compareTo(limit) < 0;
          };
      Duration before = pace.elapsed();
      Solution solution = Solver.solve(instance, options.withSupervisor(supervisor));
      Duration took = pace.elapsed().minus(before);
      if (!solution.certified()) {
        err.println(
            interruption.requested()
                ? "warning: interrupted, so the plan is not certified."
                : "warning: the plan is not certified. A longer --time-limit may get it there.");
      }
      Report.Solved solved = new Report.Solved(solution, took, interruption.requested());
      output.print(Report.of(jobs, instance, solution.plan(), solved), spec.commandLine().getOut());
      interruption.succeeded();
    }
  }

  private Duration limit() {
    try {
      return timeLimit.equalsIgnoreCase("none")
          ? ChronoUnit.FOREVER.getDuration()
          : Durations.parse(timeLimit);
    } catch (BadInputException bad) {
      throw new BadInputException("--time-limit " + bad.getMessage() + " Or give none.", bad);
    }
  }
}
