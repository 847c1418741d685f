package dev.ovenbird.line.input;

import dev.ovenbird.model.Job;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** What a job has beyond its times and its level. {@link Job} explains each. */
public record JobTraits(
    double size, String family, Set<String> machines, OptionalLong maxProcessing, double lateCost) {

  public static final JobTraits DEFAULT =
      new JobTraits(1, Job.NO_FAMILY, Set.of(), OptionalLong.empty(), 1);

  public JobTraits {
    machines = Set.copyOf(machines);
  }

  /** The job's longest stay must be in the line's unit of time. */
  public static JobTraits of(Job job) {
    return new JobTraits(
        job.size(), job.family(), job.machines(), job.maxProcessing(), job.lateCost());
  }

  /** The model's job with these traits. */
  public Job job(
      String id, long release, long processing, long delivery, int level, OptionalLong due) {
    return new Job(
        id,
        release,
        processing,
        delivery,
        level,
        due,
        size,
        family,
        machines,
        maxProcessing,
        lateCost);
  }

  public boolean isDefault() {
    return equals(DEFAULT);
  }

  /** Where no machine has a capacity, such a job is planned like one with the default traits. */
  public boolean isDefaultButForSize() {
    return new JobTraits(DEFAULT.size, family, machines, maxProcessing, lateCost).isDefault();
  }

  /** Part of {@link JobCommand#fingerprint}. */
  int fingerprint() {
    return List.of(size, family, machines, maxProcessing.orElse(-1), lateCost).hashCode();
  }

  /** The length of its texts, with room for their lengths and for its numbers. */
  int chars() {
    if (isDefault()) {
      return 0;
    }
    int numbers = 12;
    return numbers + family.length() + machines.stream().mapToInt(id -> id.length() + 1).sum();
  }
}
