package dev.ovenbird.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Programs that some tests need besides Java. A missing one skips its tests, but never in CI. */
public final class Tools {
  /** {@code .ci/run} sets this variable once it has installed everything. */
  private static final String REQUIRE_ALL = "REQUIRE_TEST_TOOLS";

  private Tools() {}

  /** The first of these programs that is on the PATH. */
  public static Path require(String... names) {
    Optional<Path> found = Arrays.stream(names).flatMap(name -> find(name).stream()).findFirst();
    requireThat(found.isPresent(), names[0] + " is not on the PATH");
    return found.orElseThrow();
  }

  /** Skips the test unless something is installed, and says so in the build's output. */
  public static void requireThat(boolean installed, String whatIsMissing) {
    if (installed) {
      return;
    }
    if ("true".equals(System.getenv("CI")) && "true".equals(System.getenv(REQUIRE_ALL))) {
      throw new AssertionError(whatIsMissing + ", and CI may skip nothing");
    }
    System.err.println("SKIPPED: " + whatIsMissing + ". .ci/run installs it.");
    abort(whatIsMissing);
  }

  public static Optional<Path> find(String name) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(directory -> Path.of(directory, name))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }
}
