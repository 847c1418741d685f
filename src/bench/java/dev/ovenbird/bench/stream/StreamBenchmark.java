package dev.ovenbird.bench.stream;

import dev.ovenbird.embedded.EmbeddedCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the live service. docs/benchmarks.md has the method. */
@Command(
    name = "bin/benchmark stream",
    description = "Measures the service, as its own process, on an embedded broker.",
    mixinStandardHelpOptions = true)
public final class StreamBenchmark implements Callable<Integer> {

  enum Part {
    THROUGHPUT,
    LATENCY,
    BACKLOG,
    RESTART
  }

  @Parameters(description = "Any of throughput, latency, backlog, restart. Default: all.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--rounds", description = "Timed rounds of throughput and restart. Default: 3.")
  private int rounds = 3;

  @Option(names = "--jvm", description = "An option for the service's JVM, such as a profiler.")
  private List<String> jvmOptions = List.of();

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new StreamBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Path directory = Files.createTempDirectory("ovenbird-bench");
    try (var kafka = EmbeddedCluster.start(directory.resolve("kafka"))) {
      var runs = new BenchmarkRun.Factory(kafka, directory, jvmOptions);
      for (Part part : parts) {
        switch (part) {
          case THROUGHPUT -> Throughput.measure(runs, rounds);
          case LATENCY -> Latency.measure(runs);
          case BACKLOG -> Backlog.measure(runs);
          case RESTART -> Restart.measure(runs, rounds);
        }
      }
    } finally {
      Utils.delete(directory.toFile());
    }
    return 0;
  }
}
