package dev.ovenbird.bench.solver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.model.Instance;
import dev.ovenbird.solver.Engine;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import dev.ovenbird.solver.Supervisor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads and solves one file in a new JVM with a 1 GiB heap, as the command line does. */
final class FreshJvm {

  /** Times are milliseconds. The solve includes loading the solver's classes. */
  record Run(double read, double solve, boolean certified) {}

  private FreshJvm() {}

  /** Of so many runs, the one with the median solve time. */
  static Run median(Case test, Terms terms, int runs) throws IOException, InterruptedException {
    List<Run> results = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      results.add(run(test, terms));
    }
    results.sort(Comparator.comparingDouble(Run::solve));
    return results.get(runs / 2);
  }

  private static Run run(Case test, Terms terms) throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                FreshJvm.class.getName(),
                test.file().toString(),
                Double.toString(terms.epsilon()),
                terms.engine().name(),
                Double.toString(terms.seconds()))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<String> lines = new String(child.getInputStream().readAllBytes(), UTF_8).lines().toList();
    if (child.waitFor() != 0) {
      throw new IOException("the JVM that solved " + test.name() + " failed");
    }
    return new Run(
        Long.parseLong(lines.get(0)) / 1e6,
        Long.parseLong(lines.get(1)) / 1e6,
        Boolean.parseBoolean(lines.get(2)));
  }

  public static void main(String[] args) {
    Terms terms =
        new Terms(
            Double.parseDouble(args[1]), Engine.valueOf(args[2]), Double.parseDouble(args[3]));
    long start = System.nanoTime();
    Instance instance = Case.of(Path.of(args[0])).read();
    long read = System.nanoTime() - start;
    SolveOptions options = terms.options(Supervisor.NONE);
    start = System.nanoTime();
    Solution solution = Solver.solve(instance, options);
    long solve = System.nanoTime() - start;
    System.out.println(read);
    System.out.println(solve);
    System.out.println(solution.certified());
  }
}
