package dev.ovenbird.bench.line;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures a line's planning on generated plants, on a virtual clock and without Kafka. */
@Command(name = "bin/benchmark line", mixinStandardHelpOptions = true)
public final class LineBenchmark implements Runnable {

  enum Part {
    RULES,
    REPLAN
  }

  @Parameters(description = "Any of rules, replan. Default: both.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--seed", split = ",", description = "Of the plants for rules. Default: 1,2,3.")
  private List<Long> seeds = List.of(1L, 2L, 3L);

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new LineBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public void run() {
    if (parts.contains(Part.RULES)) {
      AgainstRules.measure(seeds);
    }
    if (parts.contains(Part.REPLAN)) {
      ReplanCost.measure();
    }
  }
}
