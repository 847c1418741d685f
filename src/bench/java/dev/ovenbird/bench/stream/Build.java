package dev.ovenbird.bench.stream;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A checkout or an unpacked archive, which is run through its own launcher, as a user would. */
record Build(String name, Path launcher) {

  /** Runs the launcher once, so that a checkout is built before anything is timed. */
  static Build in(String name, Path directory) throws IOException, InterruptedException {
    Path launcher = directory.toAbsolutePath().resolve("bin/ovenbird");
    if (!Files.isExecutable(launcher)) {
      throw new IOException(
          "There is no %s. Name a checkout or an unpacked archive.".formatted(launcher));
    }
    Process version =
        new ProcessBuilder(launcher.toString(), "--version")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (version.waitFor() != 0) {
      throw new IOException(launcher + " does not run.");
    }
    return new Build(name, launcher);
  }
}
