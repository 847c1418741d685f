package dev.ovenbird.line.planning;

import dev.ovenbird.line.state.Certificate;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.model.Job;
import dev.ovenbird.solver.Solution;
import java.util.List;

/**
 * A plan that is not published yet.
 *
 * @param batches all of them, in order of start
 * @param refined it was made from the real jobs of rounded windows, not their stand-ins
 */
record Draft(List<TentativeBatch> batches, Certificate certificate, boolean refined) {

  static final Draft OF_NO_JOBS = new Draft(List.of(), Certificate.OF_NO_JOBS, false);

  /** Keeps a plan's record far below Kafka's size limit. */
  private static final int MAX_WITNESSES = 500;

  static Certificate certificate(long objective, Solution bound, long tolerance) {
    List<String> witness = bound.witness().stream().limit(MAX_WITNESSES).map(Job::id).toList();
    return new Certificate(
        objective, bound.lowerBound(), tolerance, witness, bound.witness().size() - witness.size());
  }
}
