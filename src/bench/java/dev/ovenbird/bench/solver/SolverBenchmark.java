package dev.ovenbird.bench.solver;

import dev.ovenbird.bench.Spread;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.solver.Engine;
import dev.ovenbird.solver.ShopFloorRule;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.Solver;
import dev.ovenbird.solver.Supervisor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The solver's benchmark. docs/solver-benchmark.md has the method and the figures. */
@Command(
    name = "bin/benchmark solver",
    description = "Measures the solver on generated instances, or on folders of job files.",
    showDefaultValues = true)
public final class SolverBenchmark implements Callable<Integer> {

  enum Part {
    QUALITY,
    RACE,
    SCALE,
    STOP
  }

  @Parameters(paramLabel = "FOLDER", description = "Job files named like week-m3.csv: 3 machines.")
  private List<Path> folders = new ArrayList<>();

  @Option(names = "--files", description = "Which files of the folders to take.")
  private String glob = "*.csv";

  @Option(
      names = "--part",
      split = ",",
      description =
          "quality: gaps and flow. race: against CP-SAT. scale: the command on many jobs. stop: Ctrl-C on many jobs.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--seed", description = "Of the generated files; for scale and stop, the first.")
  private long seed = 1;

  @Option(names = "--count", description = "How many files to generate for scale and stop.")
  private int count = 10;

  @Option(names = "--kind", description = "Of those files: ${COMPLETION-CANDIDATES}.")
  private GeneratedJobs largeKind = GeneratedJobs.RECIPES;

  @Option(names = "--jobs", description = "In each of those files.")
  private int largeJobs = 1_000_000;

  @Option(
      names = "--against",
      paramLabel = "DIR",
      description =
          "Another checkout or an unpacked archive, to measure side by side in scale and stop.")
  private Optional<Path> other = Optional.empty();

  @Option(names = "--epsilon", description = "The gap at which every solver stops.")
  private double epsilon = 0.01;

  @Option(names = "--engine", description = "search or outline.")
  private Engine engine = Engine.SEARCH;

  @Option(names = "--seconds", description = "The time limit.")
  private double seconds = 10;

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new SolverBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<JobFileCase> given = new ArrayList<>();
    for (Path folder : folders) {
      given.addAll(JobFileCase.in(folder, glob));
    }
    if (given.isEmpty() && !folders.isEmpty()) {
      System.err.println("No file in " + folders + " matches " + glob + ". Check --files.");
      return 2;
    }
    Path scratch = Files.createTempDirectory("ovenbird-benchmark");
    scratch.toFile().deleteOnExit();
    Terms terms = new Terms(epsilon, engine, seconds);
    for (Part part : parts) {
      List<JobFileCase> cases = given.isEmpty() ? generate(part, scratch) : given;
      switch (part) {
        case QUALITY -> quality(cases, terms);
        case RACE -> new Race(terms).run(cases);
        case SCALE -> manyJobs(terms).measureSolves(cases);
        case STOP -> manyJobs(terms).measureStops(cases);
      }
      System.out.println();
    }
    return 0;
  }

  private ManyJobs manyJobs(Terms terms) {
    List<SolveProcess> builds = new ArrayList<>(List.of(SolveProcess.ofThisCheckout()));
    other.map(SolveProcess::new).ifPresent(builds::add);
    return new ManyJobs(builds, terms);
  }

  private List<JobFileCase> generate(Part part, Path folder) throws IOException {
    List<JobFileCase> cases = new ArrayList<>();
    if (part == Part.SCALE || part == Part.STOP) {
      for (int file = 0; file < count; file++) {
        cases.add(JobFileCase.generate(folder, largeKind, largeJobs, 8, false, seed + file));
      }
      return cases;
    }
    for (int jobs : part == Part.RACE ? List.of(200) : List.of(200, 2000)) {
      for (GeneratedJobs kind : GeneratedJobs.values()) {
        for (int machines : part == Part.RACE ? List.of(3) : List.of(1, 3, 8)) {
          cases.add(JobFileCase.generate(folder, kind, jobs, machines, false, seed));
        }
        cases.add(JobFileCase.generate(folder, kind, jobs, 4, true, seed));
      }
    }
    return cases;
  }

  private static void quality(List<JobFileCase> cases, Terms terms) {
    System.out.printf(
        "%-38s %10s %10s %10s %9s %8s %9s %9s%n",
        "file", "rule", "objective", "bound", "certified", "witness", "flow/rule", "ms");
    List<Solution> solutions = new ArrayList<>();
    var seconds = DoubleStream.builder();
    var flows = DoubleStream.builder();
    for (JobFileCase test : cases) {
      Instance instance = test.read();
      long start = System.nanoTime();
      Solution solution = Solver.solve(instance, terms.options(Supervisor.NONE));
      double millis = (System.nanoTime() - start) / 1e6;
      Outcome rule = Outcome.of(instance, ShopFloorRule.plan(instance));
      double flow = Outcome.of(instance, solution.plan()).meanFlow() / rule.meanFlow();
      System.out.printf(
          "%-38s %10d %10d %10d %9s %8d %9.2f %9.1f%n",
          test.name(),
          rule.objective(),
          solution.objective(),
          solution.lowerBound(),
          solution.certified() ? "yes" : "no",
          solution.witness().size(),
          flow,
          millis);
      seconds.add(millis / 1000);
      flows.add(flow);
      solutions.add(solution);
    }
    System.out.printf(
        "%d of %d certified. Seconds: %s. Jobs in the witness: %s. Flow time over the rule's: %s.%n",
        solutions.stream().filter(Solution::certified).count(),
        cases.size(),
        Spread.medianAndWorst(seconds.build()),
        Spread.medianAndWorst(solutions.stream().mapToDouble(one -> one.witness().size())),
        Spread.medianAndWorst(flows.build()));
  }
}
