package dev.ovenbird.bench.solver;

import dev.ovenbird.files.JobFile;
import dev.ovenbird.files.ReadOptions;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A job file whose name ends in its machine count, as in {@code week-m3.csv}. */
record JobFileCase(Path file, int machines) {

  private static final Pattern MACHINES = Pattern.compile("-m(\\d+)\\.csv$");

  static JobFileCase of(Path file) {
    Matcher matcher = MACHINES.matcher(file.toString());
    if (!matcher.find()) {
      throw new IllegalArgumentException(file + ": end the name in the machine count, as -m3.csv");
    }
    return new JobFileCase(file, Integer.parseInt(matcher.group(1)));
  }

  static List<JobFileCase> in(Path folder, String glob) throws IOException {
    List<JobFileCase> cases = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
      files.forEach(file -> cases.add(of(file)));
    }
    cases.sort(Comparator.comparing(JobFileCase::name));
    return cases;
  }

  /** Writes a generated file that goes when the JVM ends. */
  static JobFileCase generate(
      Path folder, GeneratedJobs kind, int jobs, int machines, boolean open, long seed)
      throws IOException {
    Path file =
        folder.resolve(
            "%s%s-s%d-n%d-m%d.csv"
                .formatted(kind.label(), open ? "-open" : "", seed, jobs, machines));
    file.toFile().deleteOnExit();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,release,processing,delivery,min_machine\n");
      for (Job job : kind.instance(jobs, machines, open, seed).jobs()) {
        out.write(job.id() + "," + job.release() + "," + job.processing() + ",");
        out.write(job.delivery() + "," + job.minMachine() + "\n");
      }
    }
    return new JobFileCase(file, machines);
  }

  String name() {
    return file.getFileName().toString().replace(".csv", "");
  }

  Instance read() {
    return Instance.of(JobFile.read(file, ReadOptions.DEFAULTS, machines).jobs(), machines);
  }
}
