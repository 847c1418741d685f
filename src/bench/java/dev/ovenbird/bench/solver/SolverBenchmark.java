package dev.ovenbird.bench.solver;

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
import java.util.concurrent.Callable;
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
    SCALE
  }

  @Parameters(paramLabel = "FOLDER", description = "Job files named like week-m3.csv: 3 machines.")
  private List<Path> folders = new ArrayList<>();

  @Option(names = "--files", description = "Which files of the folders to take.")
  private String glob = "*.csv";

  @Option(
      names = "--part",
      split = ",",
      description = "quality: gaps and flow. race: against CP-SAT. scale: time against reading.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--epsilon", description = "The gap at which every solver stops.")
  private double epsilon = 0.01;

  @Option(names = "--engine", description = "search or outline.")
  private Engine engine = Engine.SEARCH;

  @Option(names = "--seconds", description = "The time limit; twice this in the race.")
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
    List<Case> given = new ArrayList<>();
    for (Path folder : folders) {
      given.addAll(Case.in(folder, glob));
    }
    if (given.isEmpty() && !folders.isEmpty()) {
      System.err.println("No file in " + folders + " matches " + glob + ". Check --files.");
      return 2;
    }
    Path scratch = Files.createTempDirectory("ovenbird-benchmark");
    scratch.toFile().deleteOnExit();
    Terms terms = new Terms(epsilon, engine, seconds);
    for (Part part : parts) {
      List<Case> cases = given.isEmpty() ? generate(part, scratch) : given;
      switch (part) {
        case QUALITY -> quality(cases, terms);
        case RACE -> new Race(new Terms(epsilon, engine, 2 * seconds)).run(cases);
        case SCALE -> scale(cases, terms);
      }
      System.out.println();
    }
    return 0;
  }

  private static List<Case> generate(Part part, Path folder) throws IOException {
    List<Case> cases = new ArrayList<>();
    if (part == Part.SCALE) {
      for (Family family : List.of(Family.UNIFORM, Family.BACKLOG, Family.RECIPES)) {
        cases.add(Case.generate(folder, family, 100_000, 8, false));
        cases.add(Case.generate(folder, family, 1_000_000, 8, false));
      }
      return cases;
    }
    for (int jobs : part == Part.RACE ? List.of(200) : List.of(200, 2000)) {
      for (Family family : Family.values()) {
        cases.add(Case.generate(folder, family, jobs, 1, false));
        cases.add(Case.generate(folder, family, jobs, 3, false));
        cases.add(Case.generate(folder, family, jobs, 8, false));
        cases.add(Case.generate(folder, family, jobs, 4, true));
      }
    }
    return cases;
  }

  private static void quality(List<Case> cases, Terms terms) {
    System.out.printf(
        "%-38s %10s %10s %10s %9s %8s %9s %9s%n",
        "file", "rule", "objective", "bound", "certified", "witness", "flow/rule", "ms");
    List<Solution> solutions = new ArrayList<>();
    for (Case test : cases) {
      Instance instance = test.read();
      long start = System.nanoTime();
      Solution solution = Solver.solve(instance, terms.options(Supervisor.NONE));
      double millis = (System.nanoTime() - start) / 1e6;
      Outcome rule = Outcome.of(instance, ShopFloorRule.plan(instance));
      System.out.printf(
          "%-38s %10d %10d %10d %9s %8d %9.2f %9.1f%n",
          test.name(),
          rule.objective(),
          solution.objective(),
          solution.lowerBound(),
          solution.certified() ? "yes" : "no",
          solution.witness().size(),
          Outcome.of(instance, solution.plan()).meanFlow() / rule.meanFlow(),
          millis);
      solutions.add(solution);
    }
    int[] witnesses = solutions.stream().mapToInt(one -> one.witness().size()).sorted().toArray();
    System.out.printf(
        "%d of %d certified. The median witness has %d jobs.%n",
        solutions.stream().filter(Solution::certified).count(),
        cases.size(),
        witnesses[witnesses.length / 2]);
  }

  private static void scale(List<Case> cases, Terms terms)
      throws IOException, InterruptedException {
    System.out.printf(
        "%-38s %9s %9s %9s%n", "fresh JVM, 1 GiB heap", "read ms", "solve ms", "certified");
    for (Case test : cases) {
      FreshJvm.Run run = FreshJvm.median(test, terms, 3);
      System.out.printf(
          "%-38s %9.0f %9.0f %9s%n",
          test.name(), run.read(), run.solve(), run.certified() ? "yes" : "no");
    }
  }
}
