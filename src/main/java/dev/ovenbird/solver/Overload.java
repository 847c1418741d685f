package dev.ovenbird.solver;

import java.util.List;

/**
 * Why no plan can beat a lower bound, where the reason is too much work: to do so, the witness's
 * jobs would need more time of some machines than those have.
 *
 * @param machines the numbers of all machines that may run the jobs, counted from 1
 * @param from no job of the witness is released earlier
 * @param until when all of the jobs would have to be out of the machines
 * @param needed the least time that their batches and set-ups take, summed over the machines
 * @param available the time that the machines can work between the two, summed; less than needed
 */
public record Overload(List<Integer> machines, long from, long until, long needed, long available) {

  public Overload {
    machines = List.copyOf(machines);
  }
}
