package dev.ovenbird.bench.solver;

import dev.ovenbird.bench.Spread;
import dev.ovenbird.model.Instance;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.Solver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Time to a certificate against CP-SAT. A run that is not certified counts as the time limit. */
final class Race {

  private static final long WARM_UP_NANOS = 5_000_000_000L;
  private static final long REPEAT_NANOS = 300_000_000L;

  /** Milliseconds until the gap closed, and until the verified plan was returned. */
  private record Warm(double certificate, double whole, Solution solution) {}

  private record Row(double whole, double few, Warm warm, double command) {
    double peer() {
      return Math.min(whole, few);
    }
  }

  private final Terms terms;

  Race(Terms terms) {
    this.terms = terms;
  }

  void run(List<JobFileCase> cases) throws IOException, InterruptedException {
    List<Instance> instances = cases.stream().map(JobFileCase::read).toList();
    long start = System.nanoTime();
    for (int i = 0; System.nanoTime() - start < WARM_UP_NANOS; i++) {
      solve(instances.get(i % instances.size()));
    }
    new CpSatPeer(GeneratedJobs.UNIFORM.instance(30, 2, false, 1), terms).onWholeKernel();
    System.out.printf("%-28s %6s", "milliseconds", "kernel");
    for (String title : List.of("CP-SAT whole", "CP-SAT few", "certificate", "warm", "command")) {
      System.out.printf(" %12s", title);
    }
    System.out.println();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      rows.add(race(cases.get(i), instances.get(i)));
    }
    System.out.printf(
        "CP-SAT reached the time limit on %d of %d files.%n",
        rows.stream().filter(row -> row.peer() >= 1000 * terms.seconds()).count(), rows.size());
    summarise("the faster CP-SAT set-up", rows, Row::peer);
    summarise("the solve command", rows, Row::command);
    summarise("a warm JVM, the whole solve", rows, row -> row.warm.whole);
    summarise("a warm JVM, until the certificate", rows, row -> row.warm.certificate);
  }

  private static void summarise(String name, List<Row> rows, ToDoubleFunction<Row> column) {
    System.out.printf(
        "Milliseconds for %s: %s.%n",
        name, Spread.medianAndWorst(rows.stream().mapToDouble(column)));
  }

  private Row race(JobFileCase test, Instance instance) throws IOException, InterruptedException {
    Warm warm = medianSolve(instance);
    double command = SolveProcess.ofThisCheckout().run(test, terms).solve();
    CpSatPeer peer = new CpSatPeer(instance, terms);
    double whole = agreeing(peer.onWholeKernel(), warm.solution);
    double few = agreeing(peer.fewAtATime(), warm.solution);
    print(test.name(), "" + peer.kernelSize(), whole, few, warm.certificate, warm.whole, command);
    return new Row(whole, few, warm, command);
  }

  /** Each side's bound must hold for the other's plan, or one of them solves another problem. */
  private static double agreeing(CpSatPeer.Result peer, Solution ours) {
    if (peer.bound() > ours.objective() || ours.lowerBound() > peer.objective()) {
      throw new IllegalStateException(
          "CP-SAT's %s contradicts the range %d to %d"
              .formatted(peer, ours.lowerBound(), ours.objective()));
    }
    return peer.millis();
  }

  private Warm medianSolve(Instance instance) {
    List<Warm> runs = new ArrayList<>();
    long start = System.nanoTime();
    do {
      runs.add(solve(instance));
    } while (System.nanoTime() - start < REPEAT_NANOS);
    return new Warm(
        median(runs, Warm::certificate), median(runs, Warm::whole), runs.get(0).solution);
  }

  private static double median(List<Warm> runs, ToDoubleFunction<Warm> column) {
    return runs.stream().mapToDouble(column).sorted().toArray()[runs.size() / 2];
  }

  private Warm solve(Instance instance) {
    LongUnaryOperator tolerance = terms.tolerance(instance);
    long[] certifiedAfter = {(long) (terms.seconds() * 1e9)};
    long start = System.nanoTime();
    Solution solution =
        Solver.solve(
            instance,
            terms.options(
                (objective, bound) -> {
                  if (objective - bound <= tolerance.applyAsLong(bound)) {
                    certifiedAfter[0] = Math.min(certifiedAfter[0], System.nanoTime() - start);
                  }
                  return true;
                }));
    return new Warm(certifiedAfter[0] / 1e6, (System.nanoTime() - start) / 1e6, solution);
  }

  private static void print(String name, String kernel, double... figures) {
    System.out.printf("%-28s %6s", name, kernel);
    for (double figure : figures) {
      System.out.printf(" %12.3f", figure);
    }
    System.out.println();
  }
}
