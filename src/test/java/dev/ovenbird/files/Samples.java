package dev.ovenbird.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.files.time.DateOrder;
import dev.ovenbird.files.time.TimeOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;

/** Reads job files and plants from text: in UTC and on four machines, unless told otherwise. */
public final class Samples {

  private ZoneId zone = ZoneId.of("UTC");
  private Duration unit;
  private Instant origin;
  private DateOrder dateOrder;
  private boolean serialDates;
  private Duration dueTime;
  private TimeOptions.Start from;
  private Charset encoding;
  private String sheet;
  private List<String> columns = List.of();
  private int machines = 4;

  private Samples() {}

  public static Samples with() {
    return new Samples();
  }

  public static JobFile read(String text) {
    return with().jobs(text);
  }

  public Samples zone(String name) {
    zone = ZoneId.of(name);
    return this;
  }

  public Samples unit(Duration value) {
    unit = value;
    return this;
  }

  public Samples origin(Instant value) {
    origin = value;
    return this;
  }

  public Samples dateOrder(DateOrder value) {
    dateOrder = value;
    return this;
  }

  public Samples serialDates() {
    serialDates = true;
    return this;
  }

  public Samples dueTime(Duration value) {
    dueTime = value;
    return this;
  }

  public Samples from(TimeOptions.Start value) {
    from = value;
    return this;
  }

  public Samples encoding(Charset value) {
    encoding = value;
    return this;
  }

  public Samples sheet(String value) {
    sheet = value;
    return this;
  }

  public Samples columns(String... flags) {
    columns = List.of(flags);
    return this;
  }

  public Samples machines(int count) {
    machines = count;
    return this;
  }

  public ReadOptions options() {
    var times = new TimeOptions(unit, zone, origin, dateOrder, serialDates, dueTime, from);
    return new ReadOptions(times, null, encoding, sheet, columns, true);
  }

  public JobFile jobs(String text) {
    return plant(text).file();
  }

  public Plant plant(String text) {
    return plant(text.getBytes(UTF_8));
  }

  /** A lone job file, or a workbook. */
  public Plant plant(byte[] bytes) {
    PlantFiles files = PlantFiles.open("jobs.csv", new ByteArrayInputStream(bytes), options());
    if (!files.hasMachines()) {
      files.useMachines(machines);
    }
    return Plant.read(files);
  }

  /** Writes tables into the folder and reads it. Each is "name: rows", with ~ between rows. */
  public Plant plant(Path folder, String... tables) {
    return Plant.read(folder(folder, tables));
  }

  public PlantFiles folder(Path folder, String... tables) {
    try {
      for (String table : tables) {
        String[] nameAndRows = table.split(": ?", 2);
        Files.writeString(
            folder.resolve(nameAndRows[0] + ".csv"), nameAndRows[1].replace('~', '\n'));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return PlantFiles.open(folder, options());
  }
}
