package dev.ovenbird.cli.planning;

import dev.ovenbird.files.time.TimeScale;
import dev.ovenbird.model.Job;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reads flags such as {@code --notice}, in which a plain number counts the job file's unit. */
final class DurationInFileUnit {

  private DurationInFileUnit() {}

  /** The flag's value, or the fallback if it was not given. */
  static Duration of(String flag, @Nullable String text, TimeScale scale, Duration fallback) {
    if (text == null) {
      return fallback;
    }
    Duration span;
    try {
      span = Durations.parse(text, scale.unit());
    } catch (BadInputException bad) {
      throw new BadInputException(flag + " " + bad.getMessage(), bad);
    }
    if (span.toSeconds() > Job.MAX_TIME / 1000
        || span.dividedBy(Job.MAX_TIME).compareTo(scale.tick()) >= 0) {
      throw new BadInputException(
          flag + " " + text + " is longer than any plan can be. Shorten it.");
    }
    return span;
  }
}
