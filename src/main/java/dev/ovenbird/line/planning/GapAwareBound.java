package dev.ovenbird.line.planning;

import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.solver.Solution;
import dev.ovenbird.solver.SolveOptions;
import dev.ovenbird.solver.Solver;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes a lower bound hold where a machine idles before a firm batch. The solver is told that such
 * a machine is busy until that batch ends, so its bound is false if a job could run in the gap.
 */
final class GapAwareBound {

  private GapAwareBound() {}

  /** Returns a solution whose bound and witness hold with the gaps. Its plan is of no use. */
  static Solution of(
      Solution solved, PlanningProblem problem, MachinePool pool, SolveOptions options, long now) {

    var machines = new MachineAvailability(pool, now);
    Map<String, Long> firstGap = new HashMap<>();
    Set<String> fitAGap = new HashSet<>();
    for (QueuedJob job : problem.waiting()) {
      machines
          .gapsFor(job)
          .forEach(
              gap -> {
                firstGap.merge(gap.machineId(), gap.start(), Math::min);
                fitAGap.add(job.id());
              });
    }
    if (solved.witness().stream().noneMatch(job -> fitAGap.contains(job.id()))) {
      return solved;
    }
    // Two easier problems, each of which bounds the real one. In the first, the firm batches after
    // a gap are gone. The second has only the jobs that fit no gap.
    var withoutFirm =
        new PlanningProblem(
            pool, id -> firstGap.getOrDefault(id, machines.freeAt(id)), problem.waiting(), now);
    Solution best = Solver.solve(withoutFirm.instance(), options);
    List<QueuedJob> tooLong =
        problem.waiting().stream().filter(job -> !fitAGap.contains(job.id())).toList();
    if (tooLong.isEmpty()) {
      return best;
    }
    Solution other =
        Solver.solve(new PlanningProblem(pool, machines::freeAt, tooLong, now).instance(), options);
    return other.lowerBound() > best.lowerBound() ? other : best;
  }
}
