package dev.ovenbird.cli.options;

import dev.ovenbird.files.JobFile;
import dev.ovenbird.files.ReadOptions;
import dev.ovenbird.files.ReadOptions.DateOrder;
import dev.ovenbird.files.ReadOptions.DecimalMark;
import dev.ovenbird.files.Timestamps;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Printable;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A job file and the flags that say how to read it. A mixin for every command that takes one. */
public final class JobFileOptions {

  private static final int LATE = 500;

  // Optional here because demo has a file of its own; read() insists on it.
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "FILE",
      description =
          "A CSV file, or - for standard input. Columns: id, release, processing, delivery,"
              + " min_machine, due. Only processing is required.")
  private @Nullable String file;

  @Option(
      names = "--unit",
      order = LATE,
      paramLabel = "UNIT",
      description = "What plain numbers count: ms, s, min, h or d. Default: seconds.")
  private @Nullable String unit;

  @Option(
      names = "--origin",
      order = LATE + 1,
      paramLabel = "TIME",
      description = "The timestamp from which plain-number times count, or 'now'.")
  private @Nullable String origin;

  @Option(
      names = "--zone",
      order = LATE + 2,
      paramLabel = "ZONE",
      description =
          "The time zone of local times, such as Europe/Berlin. Default: this computer's.")
  private @Nullable String zone;

  @Option(
      names = "--date-order",
      order = LATE + 3,
      paramLabel = "dmy|mdy|ymd",
      description = "Settles dates such as 01/02/2026.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--serial-dates",
      order = LATE + 4,
      description = "Read plain-number times as a spreadsheet's dates, such as 46083.25.")
  private boolean serialDates;

  @Option(
      names = "--decimal-mark",
      order = LATE + 5,
      paramLabel = "point|comma",
      description = "Settles numbers such as 1,234.")
  private @Nullable DecimalMark decimalMark;

  @Option(
      names = "--encoding",
      order = LATE + 6,
      paramLabel = "NAME",
      description = "The file's code page, such as windows-1251. Default: detected.")
  private @Nullable String encoding;

  public boolean isGiven() {
    return file != null;
  }

  /** Reads the file for a line whose machines are not known here. */
  public JobFile read(PrintWriter err) {
    return read(Integer.MAX_VALUE, err);
  }

  /** Reads the file, and prints its warnings. */
  public JobFile read(int machines, PrintWriter err) {
    if (file == null) {
      throw new BadInputException("FILE is missing. Name a job file, or - for standard input.");
    }
    JobFile jobs =
        file.equals("-")
            ? JobFile.read("standard input", System.in, options(), machines)
            : JobFile.read(path(file), options(), machines);
    jobs.warnings().forEach(warning -> err.println("warning: " + Printable.of(warning)));
    return jobs;
  }

  public static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException invalid) {
      throw new BadInputException(
          name + " is not a file name in this locale. Set LC_ALL=C.UTF-8, or rename it.", invalid);
    }
  }

  private ReadOptions options() {
    ZoneId zoneId = convert("--zone", zone, ZoneId::of, "Europe/Berlin, UTC or +01:00");
    return new ReadOptions(
        convert("--unit", unit, JobFileOptions::unit, "ms, s, min, h or d"),
        zoneId,
        convert(
            "--origin",
            origin,
            text -> moment(text, Optional.ofNullable(zoneId).orElseGet(ZoneId::systemDefault)),
            "now, 2026-03-02T06:00 or 2026-03-02T06:00+01:00"),
        dateOrder,
        decimalMark,
        convert("--encoding", encoding, Charset::forName, "UTF-8, windows-1251 or Shift_JIS"),
        serialDates);
  }

  private static Duration unit(String name) {
    return Durations.unit(name).orElseThrow(IllegalArgumentException::new);
  }

  private static Instant moment(String text, ZoneId zone) {
    return text.equalsIgnoreCase("now")
        ? Instant.now().truncatedTo(ChronoUnit.SECONDS)
        : Timestamps.parse(text, zone);
  }

  private static <T> @Nullable T convert(
      String flag, @Nullable String text, Function<String, T> parser, String examples) {
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException | DateTimeException unknown) {
      throw new BadInputException(
          "%s %s is not understood. Write it like %s."
              .formatted(flag, Printable.quoted(String.valueOf(text)), examples),
          unknown);
    }
  }
}
