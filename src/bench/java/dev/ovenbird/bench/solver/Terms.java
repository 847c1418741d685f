package dev.ovenbird.bench.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.solver.Engine;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Supervisor;
import java.util.function.LongUnaryOperator;

/** What every contestant is held to. */
record Terms(double epsilon, Engine engine, double seconds) {

  /** Options whose time limit starts now. */
  SolveOptions options(Supervisor watcher) {
    long end = System.nanoTime() + (long) (seconds * 1e9);
    return SolveOptions.defaults()
        .withEpsilon(epsilon)
        .withEngine(engine)
        .withSupervisor(
            (objective, bound) -> watcher.carryOn(objective, bound) && System.nanoTime() - end < 0);
  }

  /** The gap that certifies a plan, for each lower bound. */
  LongUnaryOperator tolerance(Instance instance) {
    if (!instance.dated()) {
      return bound -> (long) (epsilon * bound);
    }
    long horizon =
        instance.jobs().stream().mapToLong(job -> job.release() + job.processing()).max().orElse(0);
    return bound -> (long) (epsilon * horizon);
  }
}
