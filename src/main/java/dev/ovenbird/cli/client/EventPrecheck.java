package dev.ovenbird.cli.client;

import dev.ovenbird.config.Cluster;
import dev.ovenbird.config.Settings;
import dev.ovenbird.stream.wire.EventParser;
import dev.ovenbird.stream.wire.InvalidEventException;
import dev.ovenbird.text.BadInputException;
import java.util.function.Supplier;

/** Refuses at once, by the service's own checks, what the service would reject later. */
final class EventPrecheck {

  private EventPrecheck() {}

  /** Runs one of {@link EventParser}'s checks. {@code what} names the event in a refusal. */
  static void require(Supplier<String> what, Supplier<?> check) {
    try {
      var unused = check.get();
    } catch (InvalidEventException e) {
      throw new BadInputException(
          "%s has an invalid %s Nothing was sent.".formatted(what.get(), e.getMessage()), e);
    }
  }

  /** For input that release 0.1.0 would take without a word, and then overfill its ovens. */
  static void requireServiceForRealOvens(Settings settings) {
    if (Cluster.runsFirstRelease(settings)) {
      throw new BadInputException(
          "The service is still release 0.1.0, which would ignore sizes, capacities, families and"
              + " calendars.\nUpgrade it first. Nothing was sent.");
    }
  }
}
