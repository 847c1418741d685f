package dev.ovenbird.line.input;

import java.util.Map;
import java.util.OptionalLong;

/** What the factory says about one job. */
public sealed interface JobCommand extends Input {

  String jobId();

  long revision();

  /**
   * Adds or revises a job.
   *
   * @param release empty for "at once"
   */
  record Submit(
      String jobId,
      long revision,
      OptionalLong release,
      long processing,
      long delivery,
      int level,
      OptionalLong due,
      Map<String, String> attributes)
      implements JobCommand {

    public Submit {
      attributes = Map.copyOf(attributes);
    }

    /** At most what the job adds to an assignment: its id twice, its attributes, their lengths. */
    public int bytes() {
      int chars = 2 * (jobId.length() + 2);
      for (Map.Entry<String, String> attribute : attributes.entrySet()) {
        chars += attribute.getKey().length() + attribute.getValue().length() + 2;
      }
      // UTF-8 takes at most three bytes for a char.
      return 3 * chars;
    }
  }

  /** Withdraws a job. */
  record Cancel(String jobId, long revision) implements JobCommand {}

  /** The highest revision wins and a cancellation wins a tie, so arrival order does not matter. */
  default boolean overrules(JobCommand other) {
    return revision() > other.revision()
        || (revision() == other.revision() && this instanceof Cancel && other instanceof Submit);
  }
}
