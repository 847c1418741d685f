package dev.ovenbird.model;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * An oven, a furnace or an autoclave. Start from {@link #of} and add what the machine has.
 *
 * @param level it runs the jobs whose {@link Job#minMachine} is at most this
 * @param capacity the sizes in a batch sum to at most this; empty if it is unbounded
 * @param families those that it is qualified for; empty for all
 * @param family what it is set up for at first; if empty, its first batch needs no set-up
 * @param ready when it is first free. No set-up begins earlier.
 * @param downtime kept in order, with overlapping stretches merged
 * @param shifts when a batch may be loaded; empty for always
 */
public record Machine(
    String id,
    int level,
    OptionalDouble capacity,
    Set<String> families,
    Optional<String> family,
    long ready,
    List<Downtime> downtime,
    Optional<Shifts> shifts) {

  /** Why a machine may not run a job. The rules are tried in this order. */
  public enum Objection {
    LEVEL_TOO_LOW,
    NOT_LISTED_BY_JOB,
    NOT_QUALIFIED,
    TOO_SMALL
  }

  public Machine {
    if (level < 1) {
      throw new IllegalArgumentException(
          "machine %s: level is %d, but levels count from 1".formatted(id, level));
    }
    if (ready < 0 || ready > Job.MAX_TIME) {
      throw new IllegalArgumentException(
          "a ready time is %d, but must be from 0 to %d".formatted(ready, Job.MAX_TIME));
    }
    if (capacity.isPresent()) {
      double room = capacity.getAsDouble();
      if (!(room <= Sizes.MAX_SIZE && Sizes.millionths(room) > 0)) {
        throw new IllegalArgumentException(
            "machine %s: capacity is %s, but must be from 0.000001 to %d"
                .formatted(id, room, (long) Sizes.MAX_SIZE));
      }
      capacity = OptionalDouble.of(Sizes.rounded(room));
    }
    families = Set.copyOf(families);
    downtime = Downtime.merged(downtime);
  }

  /** An unbounded machine that is free from the origin, and runs any family at any hour. */
  public static Machine of(String id, int level) {
    return new Machine(
        id,
        level,
        OptionalDouble.empty(),
        Set.of(),
        Optional.empty(),
        0,
        List.of(),
        Optional.empty());
  }

  public Machine withCapacity(double room) {
    return new Machine(
        id, level, OptionalDouble.of(room), families, family, ready, downtime, shifts);
  }

  public Machine withFamilies(Set<String> families) {
    return new Machine(id, level, capacity, families, family, ready, downtime, shifts);
  }

  /** This machine, set up at first for the given family. */
  public Machine withFamily(String first) {
    return new Machine(id, level, capacity, families, Optional.of(first), ready, downtime, shifts);
  }

  public Machine withReady(long ready) {
    return new Machine(id, level, capacity, families, family, ready, downtime, shifts);
  }

  public Machine withDowntime(List<Downtime> downtime) {
    return new Machine(id, level, capacity, families, family, ready, downtime, shifts);
  }

  public Machine withShifts(Shifts weekly) {
    return new Machine(id, level, capacity, families, family, ready, downtime, Optional.of(weekly));
  }

  /** Whether level, the job's list of machines, qualifications and capacity all allow it. */
  public boolean mayRun(Job job) {
    return objectionTo(job).isEmpty();
  }

  /** The first rule that keeps this machine from running the job, if any. */
  public Optional<Objection> objectionTo(Job job) {
    if (level < job.minMachine()) {
      return Optional.of(Objection.LEVEL_TOO_LOW);
    } else if (!job.machines().isEmpty() && !job.machines().contains(id)) {
      return Optional.of(Objection.NOT_LISTED_BY_JOB);
    } else if (!qualifiedFor(job.family())) {
      return Optional.of(Objection.NOT_QUALIFIED);
    } else if (job.size() > capacity.orElse(Double.POSITIVE_INFINITY)) {
      return Optional.of(Objection.TOO_SMALL);
    }
    return Optional.empty();
  }

  public boolean qualifiedFor(String jobFamily) {
    return families.isEmpty() || families.contains(jobFamily);
  }

  /** Whether it may run each of these jobs, and they may share one batch in it. */
  public boolean mayRunTogether(List<Job> jobs) {
    long room = capacity.isPresent() ? Sizes.millionths(capacity.getAsDouble()) : 0;
    long longest = 0;
    long shortestStay = Long.MAX_VALUE;
    for (Job job : jobs) {
      room -= capacity.isPresent() ? Sizes.millionths(job.size()) : 0;
      if (room < 0 || !mayRun(job) || !job.family().equals(jobs.get(0).family())) {
        return false;
      }
      longest = Math.max(longest, job.processing());
      shortestStay = Math.min(shortestStay, job.maxProcessing().orElse(Long.MAX_VALUE));
    }
    return longest <= shortestStay;
  }
}
