package dev.ovenbird.model;

import java.util.Map;

/**
 * The time that a machine needs between a batch of one family and a batch of another, or of the
 * same. A pair that is missing takes none.
 */
public record Setups(Map<Pair, Long> times) {

  /** Stands for any family, that of jobs with none too. */
  public static final String ANY = "*";

  public static final Setups NONE = new Setups(Map.of());

  /** The family that a machine is set up for, and the one that it runs next. */
  public record Pair(String from, String to) {}

  public Setups {
    times = Map.copyOf(times);
    for (Map.Entry<Pair, Long> entry : times.entrySet()) {
      if (entry.getValue() < 0 || entry.getValue() > Job.MAX_TIME) {
        throw new IllegalArgumentException(
            "the set-up from %s to %s takes %d, but must take from 0 to %d"
                .formatted(
                    entry.getKey().from(), entry.getKey().to(), entry.getValue(), Job.MAX_TIME));
      }
    }
  }

  /** The exact pair counts first, then {@code from,*}, then {@code *,to}, then {@code *,*}. */
  public long between(String from, String to) {
    if (times.isEmpty()) {
      return 0;
    }
    Long time = times.get(new Pair(from, to));
    if (time == null) {
      time = times.get(new Pair(from, ANY));
    }
    if (time == null) {
      time = times.get(new Pair(ANY, to));
    }
    return time != null ? time : times.getOrDefault(new Pair(ANY, ANY), 0L);
  }

  /** Whether no set-up takes any time. */
  public boolean none() {
    return times.isEmpty() || times.values().stream().allMatch(time -> time == 0);
  }
}
