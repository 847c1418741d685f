package dev.ovenbird.cli.planning;

import dev.ovenbird.cli.options.Interruption;
import dev.ovenbird.cli.options.JobFileOptions;
import dev.ovenbird.demo.Replay;
import dev.ovenbird.embedded.EmbeddedCluster;
import dev.ovenbird.files.JobFile;
import dev.ovenbird.files.ReadOptions;
import dev.ovenbird.files.report.Report;
import dev.ovenbird.files.report.TimeFormatter;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import dev.ovenbird.solver.Verifier;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Run jobs through a real broker, the service and simulated machines.",
      "Everything starts here, on free ports, and is gone afterwards. Without FILE, the jobs are"
          + " those of a burn-in room with three ovens."
    },
    customSynopsis = "ovenbird demo [FILE --machines M] [OPTIONS]",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class DemoCommand implements Callable<Integer> {

  private static final String EXAMPLE = "burn-in-day.csv";
  private static final int EXAMPLE_OVENS = 3;
  private static final int FEW_JOBS = 50;

  @Spec private CommandSpec spec;
  @Mixin private JobFileOptions file;
  @Mixin private MachinesOption machines;
  @Mixin private EpsilonOption epsilon;
  @Mixin private ReportOptions output;

  @Option(
      names = "--notice",
      order = 2,
      paramLabel = "N",
      description =
          "How long before its release each job is announced, such as 4h. Default: as long as the"
              + " longest job takes.")
  private @Nullable String notice;

  @Override
  public Integer call() throws IOException {
    output.check();
    PrintWriter err = spec.commandLine().getErr();
    int count = file.isGiven() || machines.isGiven() ? machines.get() : EXAMPLE_OVENS;
    JobFile jobs = file.isGiven() ? file.read(count, err) : example(count);
    Instance instance = Instance.of(jobs.jobs(), count);
    long longest = jobs.jobs().stream().mapToLong(Job::processing).max().orElse(0);
    Duration ahead = FileSpan.of("--notice", notice, jobs.scale(), jobs.scale().duration(longest));
    Replay replay = new Replay(instance, jobs.scale().tick(), ahead, epsilon.get());

    TimeFormatter terms = new TimeFormatter(jobs.scale());
    err.printf(
        "%s: %s on %s, each announced %s before its release (--notice).%n",
        file.isGiven() ? "Your file" : "A day in a burn-in room",
        TimeFormatter.count(jobs.jobs().size(), "job"),
        TimeFormatter.count(count, "machine"),
        terms.amount(ahead));
    Plan plan =
        jobs.jobs().isEmpty()
            ? new Plan(List.of())
            : run(replay, new Progress(jobs.jobs().size(), terms, err), err);
    List<String> violations = Verifier.violationsAllowingOverruns(instance, plan);
    if (!violations.isEmpty()) {
      throw new IllegalStateException("what ran breaks a rule: " + violations.get(0));
    }
    err.printf("Every job ran exactly once. These batches are from the assignments topic.%n%n");
    Report report = Report.of(jobs, instance, plan, new Report.Ran(ahead, false));
    output.print(report, spec.commandLine().getOut());
    return ExitCode.OK;
  }

  private static Plan run(Replay replay, Progress progress, PrintWriter err) throws IOException {
    try (Interruption interruption = new Interruption()) {
      Path directory = Files.createTempDirectory("ovenbird-demo-");
      err.println("Starting a Kafka broker and a schema registry...");
      try (EmbeddedCluster cluster = EmbeddedCluster.start(directory)) {
        err.printf(
            "Starting the service on the broker at %s...%n", cluster.broker().bootstrapServers());
        return replay.run(cluster.settings(), progress, interruption::requested);
      } finally {
        Utils.delete(directory.toFile());
      }
    }
  }

  private static JobFile example(int machines) throws IOException {
    try (InputStream in = Objects.requireNonNull(DemoCommand.class.getResourceAsStream(EXAMPLE))) {
      return JobFile.read(EXAMPLE, in, ReadOptions.DEFAULTS, machines);
    }
  }

  /** Tells of every batch of a small file, and now and then of a large one's. */
  private static final class Progress implements Consumer<Batch> {
    private final ProgressInterval pace = new ProgressInterval();
    private final int jobs;
    private final TimeFormatter terms;
    private final PrintWriter err;
    private int started;

    Progress(int jobs, TimeFormatter terms, PrintWriter err) {
      this.jobs = jobs;
      this.terms = terms;
      this.err = err;
    }

    @Override
    public void accept(Batch batch) {
      boolean first = started == 0;
      started += batch.jobs().size();
      if (jobs <= FEW_JOBS || pace.lineDue() || first) {
        err.printf(
            "  %s  machine %d starts %s (%,d of %,d)%n",
            terms.time(batch.start()),
            batch.machine(),
            TimeFormatter.count(batch.jobs().size(), "job"),
            started,
            jobs);
      }
    }
  }
}
