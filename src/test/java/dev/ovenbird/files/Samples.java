package dev.ovenbird.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.time.ZoneId;

/** Job files from text, read on four machines. */
public final class Samples {

  public static final ReadOptions UTC = inZone("UTC");

  private Samples() {}

  public static ReadOptions inZone(String zone) {
    return new ReadOptions(null, ZoneId.of(zone), null, null, null, null, false);
  }

  public static ReadOptions inUnit(Duration unit) {
    return new ReadOptions(unit, ZoneId.of("UTC"), null, null, null, null, false);
  }

  public static JobFile read(String text) {
    return read(text, UTC);
  }

  public static JobFile read(String text, ReadOptions options) {
    return read(text.getBytes(UTF_8), options);
  }

  public static JobFile read(byte[] bytes, ReadOptions options) {
    return JobFile.read("jobs.csv", new ByteArrayInputStream(bytes), options, 4);
  }
}
