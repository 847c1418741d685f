package dev.ovenbird.bench.solver;

import dev.ovenbird.bench.Spread;
import dev.ovenbird.solver.Engine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The solve command on large files, for one build or for several side by side. */
final class ManyJobs {
  /** With ε = 0, so that it usually comes in the middle of the search. */
  private static final Terms TIGHT_LIMIT = new Terms(0, Engine.SEARCH, 1.5);

  private final List<SolveProcess> builds;
  private final Terms terms;

  ManyJobs(List<SolveProcess> builds, Terms terms) {
    this.builds = builds;
    this.terms = terms;
  }

  void measureSolves(List<JobFileCase> cases) throws IOException, InterruptedException {
    System.out.printf(
        "%-32s %9s %9s %9s  %s%n", "file", "solve s", "command s", "certified", "build");
    List<List<SolveProcess.Run>> runs = new ArrayList<>();
    builds.forEach(unused -> runs.add(new ArrayList<>()));
    for (JobFileCase test : cases) {
      for (int build = 0; build < builds.size(); build++) {
        SolveProcess.Run run = builds.get(build).run(test, terms);
        runs.get(build).add(run);
        System.out.printf(
            "%-32s %9.2f %9.2f %9s  %s%n",
            test.name(),
            run.solve() / 1000,
            run.command() / 1000,
            run.certified() ? "yes" : "no",
            builds.get(build).home());
      }
    }
    for (int build = 0; build < builds.size(); build++) {
      List<SolveProcess.Run> own = runs.get(build);
      System.out.printf(
          "%s: %d of %d certified. Seconds to the certificate: %s. To solve: %s. For the whole command: %s.%n",
          builds.get(build).home(),
          own.stream().filter(SolveProcess.Run::certified).count(),
          own.size(),
          seconds(own, SolveProcess.Run::certificate),
          seconds(own, SolveProcess.Run::solve),
          seconds(own, SolveProcess.Run::command));
    }
  }

  void measureStops(List<JobFileCase> cases) throws IOException, InterruptedException {
    for (SolveProcess build : builds) {
      List<Double> millis = new ArrayList<>();
      List<SolveProcess.Run> limited = new ArrayList<>();
      for (JobFileCase test : cases) {
        millis.add(build.millisFromSignalToPlan(test));
        limited.add(build.run(test, TIGHT_LIMIT));
      }
      System.out.printf(
          "%s: seconds beyond a time limit of %.1f: %s.%n",
          build.home(),
          TIGHT_LIMIT.seconds(),
          seconds(limited, run -> Math.max(0, run.solve() - 1000 * TIGHT_LIMIT.seconds())));
      System.out.printf(
          "%s: seconds from Ctrl-C to the plan's first byte, on the %d files that were not solved by then: %s.%n",
          build.home(),
          millis.stream().filter(Double::isFinite).count(),
          seconds(millis, each -> each));
    }
  }

  private static <T> String seconds(List<T> runs, ToDoubleFunction<T> millis) {
    return Spread.medianAndWorst(runs.stream().mapToDouble(millis).map(each -> each / 1000));
  }
}
