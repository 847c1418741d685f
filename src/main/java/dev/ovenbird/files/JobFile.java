package dev.ovenbird.files;

import dev.ovenbird.model.Job;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The jobs of a file, in whole ticks from an origin at 0.
 *
 * @param name what messages call the file
 * @param scale turns ticks back into the file's own terms
 * @param warnings what the user should know of how the file was read
 */
public record JobFile(String name, List<Job> jobs, TimeScale scale, List<String> warnings) {

  public static final int MAX_ROWS = 5_000_000;
  public static final int MAX_MACHINES = 1_000;

  public JobFile {
    jobs = List.copyOf(jobs);
    warnings = List.copyOf(warnings);
  }

  /**
   * Reads a file.
   *
   * @param machines the highest {@code min_machine} to accept
   * @throws BadInputException naming the row, the column and the remedy
   */
  public static JobFile read(Path path, ReadOptions options, int machines) {
    return JobFileReader.read(FileText.read(path, options.encoding()), options, machines);
  }

  /** Reads a stream to its end, as {@link #read(Path, ReadOptions, int)} does a file. */
  public static JobFile read(String name, InputStream in, ReadOptions options, int machines) {
    return JobFileReader.read(FileText.read(name, in, options.encoding()), options, machines);
  }

  /** Whether any job has a due date. */
  public boolean dated() {
    return jobs.stream().anyMatch(job -> job.due().isPresent());
  }

  /**
   * The jobs with times in epoch milliseconds and durations in milliseconds, rounded up.
   *
   * @param origin where plain numbers count from; timestamps stand as they are
   */
  public List<Job> inEpochMillis(Instant origin) {
    long zero = scale.origin().orElse(origin).toEpochMilli();
    List<Job> converted = new ArrayList<>(jobs.size());
    for (Job job : jobs) {
      try {
        Job undated =
            new Job(
                job.id(),
                zero + scale.millis(job.release()),
                scale.millis(job.processing()),
                scale.millis(job.delivery()),
                job.minMachine());
        converted.add(
            job.due().isPresent()
                ? undated.dueAt(zero + scale.millis(job.due().getAsLong()))
                : undated);
      } catch (ArithmeticException | IllegalArgumentException outOfRange) {
        throw new BadInputException(
            "%s: job %s has a time before 1970 or too far ahead. Check --unit and --origin."
                .formatted(name, Printable.quoted(job.id())),
            outOfRange);
      }
    }
    return converted;
  }
}
