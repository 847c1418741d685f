package dev.ovenbird.cli.options;

import dev.ovenbird.files.JobFile;
import dev.ovenbird.files.PlantFiles;
import dev.ovenbird.files.ReadOptions;
import dev.ovenbird.files.table.DecimalMark;
import dev.ovenbird.files.time.DateOrder;
import dev.ovenbird.files.time.TimeOfDay;
import dev.ovenbird.files.time.TimeOptions;
import dev.ovenbird.files.time.TimestampParser;
import dev.ovenbird.files.time.Timestamps;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Durations;
import dev.ovenbird.text.Printable;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read a job file or a plant. A mixin. */
public final class ReadingOptions {

  /** Puts these flags after a command's own in its help. */
  private static final int ORDER = 500;

  @Option(
      names = "--column",
      order = ORDER - 3,
      paramLabel = "NAME=HEADING",
      description =
          "Which heading holds a column, such as processing=Duration or machines.id=Oven. With"
              + " no heading, the column is not used. May be repeated.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--sheet",
      order = ORDER - 2,
      paramLabel = "NAME",
      description = "The workbook's sheet that holds the jobs. Default: found.")
  private @Nullable String sheet;

  @Option(
      names = "--due-time",
      order = ORDER - 1,
      paramLabel = "HH:MM",
      description = "The time of day of due dates that have none. 24:00 is the end of the day.")
  private @Nullable String dueTime;

  @Option(
      names = "--unit",
      order = ORDER,
      paramLabel = "UNIT",
      description = "What plain numbers count: ms, s, min, h or d. Default: seconds.")
  private @Nullable String unit;

  @Option(
      names = "--origin",
      order = ORDER + 1,
      paramLabel = "TIME",
      description = "The timestamp from which plain-number times count, or 'now'.")
  private @Nullable String origin;

  @Option(
      names = "--zone",
      order = ORDER + 2,
      paramLabel = "ZONE",
      description =
          "The time zone of local times, such as Europe/Berlin. Default: this computer's.")
  private @Nullable String zone;

  @Option(
      names = "--date-order",
      order = ORDER + 3,
      paramLabel = "dmy|mdy|ymd",
      description = "Settles dates such as 01/02/2026, and reads 20260302 as a date.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--serial-dates",
      order = ORDER + 4,
      description = "Read plain-number times as a spreadsheet's dates, such as 46083.25.")
  private boolean serialDates;

  @Option(
      names = "--decimal-mark",
      order = ORDER + 5,
      paramLabel = "point|comma",
      description = "Settles numbers such as 1,234.")
  private @Nullable DecimalMark decimalMark;

  @Option(
      names = "--encoding",
      order = ORDER + 6,
      paramLabel = "NAME",
      description = "The file's code page, such as windows-1251. Default: detected.")
  private @Nullable String encoding;

  // Main has put the file's flags among the arguments before they are parsed.
  @Option(
      names = "--options",
      order = ORDER + 7,
      paramLabel = "FILE",
      description =
          "Take further flags from a file, one to a line. The command line overrides them.")
  List<String> optionFiles = new ArrayList<>();

  /**
   * Opens a job file, a workbook or a folder.
   *
   * @param name - for standard input
   * @param from what {@code --from} says, if the command has that flag
   * @param keepRows whether the jobs' own columns will be written out again
   */
  public PlantFiles open(String name, @Nullable String from, boolean keepRows) {
    ReadOptions options = options(from, keepRows, zone().orElse(null));
    return name.equals("-")
        ? PlantFiles.open("standard input", System.in, options)
        : PlantFiles.open(FileNames.path(name), options);
  }

  /** Opens a plant, or none, whose local times are in a line's zone. */
  public PlantFiles openForLine(@Nullable String name, ZoneId zoneOfLine) {
    ReadOptions options = options(null, false, zoneOfLine);
    return name == null
        ? PlantFiles.empty("the line", options)
        : PlantFiles.open(FileNames.path(name), options);
  }

  /** What {@code --zone} says. */
  public Optional<ZoneId> zone() {
    return Optional.ofNullable(convert("--zone", zone, ZoneId::of, "Europe/Berlin, UTC or +01:00"));
  }

  public static void printRemarks(JobFile file, PrintWriter err) {
    file.notes().forEach(note -> err.println("note: " + Printable.of(note)));
    file.warnings().forEach(warning -> err.println("warning: " + Printable.of(warning)));
  }

  private ReadOptions options(@Nullable String from, boolean keepRows, @Nullable ZoneId given) {
    ZoneId local = Objects.requireNonNullElseGet(given, ZoneId::systemDefault);
    TimeOptions times =
        new TimeOptions(
            convert("--unit", unit, ReadingOptions::unit, "ms, s, min, h or d"),
            given,
            convert(
                "--origin",
                origin,
                text -> moment(text, local),
                "now, 2026-03-02T06:00 or 2026-03-02T06:00+01:00"),
            dateOrder,
            serialDates,
            convert("--due-time", dueTime, ReadingOptions::timeOfDay, "17:00, or 24:00"),
            from == null ? null : start(from, local));
    Charset charset =
        convert("--encoding", encoding, Charset::forName, "UTF-8, windows-1251 or Shift_JIS");
    return new ReadOptions(times, decimalMark, charset, sheet, columns, keepRows);
  }

  private static Duration unit(String name) {
    return Durations.unit(name).orElseThrow(IllegalArgumentException::new);
  }

  private static Instant moment(String text, ZoneId zone) {
    return text.equalsIgnoreCase("now")
        ? Instant.now().truncatedTo(ChronoUnit.SECONDS)
        : Timestamps.parse(text, zone);
  }

  private static Duration timeOfDay(String text) {
    return TimeOfDay.read(text).orElseThrow(IllegalArgumentException::new);
  }

  /** "now" is the next full minute, so that the plan's times stay round. */
  private static TimeOptions.Start start(String text, ZoneId zone) {
    if (text.equalsIgnoreCase("now")) {
      return new TimeOptions.StartAt(Instant.now().truncatedTo(ChronoUnit.MINUTES).plusSeconds(60));
    }
    return TimestampParser.readAlone(text, zone)
        .<TimeOptions.Start>map(TimeOptions.StartAt::new)
        .orElse(new TimeOptions.StartAfter(text));
  }

  private static <T> @Nullable T convert(
      String flag, @Nullable String text, Function<String, T> parser, String examples) {
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException | DateTimeException unknown) {
      throw BadInputException.notUnderstood(flag, String.valueOf(text), examples);
    }
  }
}
