package dev.ovenbird.solver.plant;

import java.util.BitSet;
import java.util.Optional;

/**
 * A lower bound on the objective.
 *
 * @param witness the rows of the jobs that alone force it
 * @param shortage present if they force it by their amount of work
 */
public record Proof(
    long bound,
    @SuppressWarnings("ArrayRecordComponent") int[] witness,
    Optional<Shortage> shortage) {

  /** The time that some machines would need and the time that they have, to beat the bound. */
  public record Shortage(BitSet machines, long from, long until, long needed, long available) {}

  public Proof(long bound, int[] witness) {
    this(bound, witness, Optional.empty());
  }
}
