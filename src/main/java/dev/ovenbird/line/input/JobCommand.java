package dev.ovenbird.line.input;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What the factory says about one job. */
public sealed interface JobCommand extends Input {

  String jobId();

  long revision();

  /**
   * A hash of the content, by which a resend is recognised after the command has been overruled. It
   * is stored, so it uses only hash codes that Java specifies. A new field must leave it unchanged
   * while that field has its default.
   */
  int fingerprint();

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

    @Override
    public int fingerprint() {
      return List.of(
              revision, release.orElse(-1), processing, delivery, level, due.orElse(-1), attributes)
          .hashCode();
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
  record Cancel(String jobId, long revision) implements JobCommand {

    @Override
    public int fingerprint() {
      return Long.hashCode(revision);
    }
  }

  /** The highest revision wins and a cancellation wins a tie, so arrival order does not matter. */
  default boolean overrules(JobCommand other) {
    return revision() > other.revision()
        || (revision() == other.revision() && this instanceof Cancel && other instanceof Submit);
  }
}
