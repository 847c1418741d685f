package dev.ovenbird.model;

import java.math.BigInteger;
import java.util.OptionalDouble;

/**
 * What a plan costs the plant, beside its {@link Outcome}.
 *
 * @param weightedTardiness each job's tardiness times its late cost, summed; 0 without due dates
 * @param machineTime the time of all batches and their set-ups, summed: the oven hours
 * @param meanFill the mean share of its machine's capacity that a batch takes, from 0 to 1; empty
 *     if no batch is on a machine with a capacity
 */
public record Costs(double weightedTardiness, BigInteger machineTime, OptionalDouble meanFill) {

  /** Measures a plan whose batches are all on machines of the instance. */
  public static Costs of(Instance instance, Plan plan) {
    boolean dated = instance.dated();
    long blankDue = dated ? instance.blankDue() : 0;
    double tardiness = 0;
    ExactSum machineTime = new ExactSum();
    double fills = 0;
    int bounded = 0;
    for (Batch batch : plan.batches()) {
      machineTime.add(batch.setup() + batch.end() - batch.start());
      OptionalDouble capacity = instance.equipment().machine(batch.machine()).capacity();
      if (capacity.isPresent()) {
        fills += batch.size().doubleValue() / capacity.getAsDouble();
        bounded++;
      }
      if (dated) {
        for (Job job : batch.jobs()) {
          tardiness += job.lateCost() * Math.max(0, job.lateness(batch.end(), blankDue));
        }
      }
    }
    return new Costs(
        tardiness,
        machineTime.total(),
        bounded == 0 ? OptionalDouble.empty() : OptionalDouble.of(fills / bounded));
  }
}
