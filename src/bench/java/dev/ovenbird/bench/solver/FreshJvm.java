package dev.ovenbird.bench.solver;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ovenbird.model.Instance;
import dev.ovenbird.solver.Engine;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import dev.ovenbird.solver.Supervisor;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Reads and solves one file in a new JVM: a bare one with a 1 GiB heap, or the launcher's. */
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

  /** The median {@code solveMillis} of {@code bin/ovenbird solve}, which shares class data. */
  static double medianOfCommand(Case test, Terms terms, int runs)
      throws IOException, InterruptedException {
    double[] millis = new double[runs];
    for (int run = 0; run < runs; run++) {
      String json =
          output(
              launcher(),
              "solve",
              test.file().toString(),
              "--machines=" + test.machines(),
              "--epsilon=" + terms.epsilon(),
              "--engine=" + terms.engine().name().toLowerCase(Locale.ROOT),
              "--time-limit=" + terms.seconds(),
              "--format=json");
      millis[run] = new ObjectMapper().readTree(json).get("solveMillis").asDouble();
    }
    Arrays.sort(millis);
    return millis[runs / 2];
  }

  /** The class path starts with the checkout's target/test-classes. */
  private static String launcher() {
    String classPath = System.getProperty("java.class.path");
    Path classes = Path.of(classPath.substring(0, classPath.indexOf(File.pathSeparator)));
    return classes.resolve("../../bin/ovenbird").normalize().toString();
  }

  private static Run run(Case test, Terms terms) throws IOException, InterruptedException {
    List<String> lines =
        output(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseParallelGC",
                "-cp",
                System.getProperty("java.class.path"),
                FreshJvm.class.getName(),
                test.file().toString(),
                Double.toString(terms.epsilon()),
                terms.engine().name(),
                Double.toString(terms.seconds()))
            .lines()
            .toList();
    return new Run(
        Long.parseLong(lines.get(0)) / 1e6,
        Long.parseLong(lines.get(1)) / 1e6,
        Boolean.parseBoolean(lines.get(2)));
  }

  private static String output(String... command) throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    if (child.waitFor() != 0) {
      throw new IOException(command[0] + " ended with status " + child.exitValue());
    }
    return output;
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
