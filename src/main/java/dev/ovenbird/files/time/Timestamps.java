package dev.ovenbird.files.time;

import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.time.Instant;
import java.time.ZoneId;

/** Lets a flag take a timestamp in every form that a file may have. */
public final class Timestamps {

  private Timestamps() {}

  /**
   * Reads a flag's value, which is local to the zone unless it has an offset.
   *
   * @throws BadInputException unless it names exactly one moment
   */
  public static Instant parse(String text, ZoneId zone) {
    return TimestampParser.readAlone(text, zone)
        .orElseThrow(
            () ->
                new BadInputException(
                    Printable.quoted(text)
                        + " does not name one moment. Write it like 2026-03-02T06:00 or"
                        + " 2026-03-02T06:00+01:00."));
  }
}
