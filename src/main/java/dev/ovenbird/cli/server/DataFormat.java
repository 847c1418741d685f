package dev.ovenbird.cli.server;

import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Marks the layout of dev's data directory, so that no release misreads another's. */
final class DataFormat {
  private static final String VERSION = "1";

  private DataFormat() {}

  /** Marks a new directory, and refuses one of another format or another program. */
  static void require(Path directory) {
    Path marker = directory.resolve("ovenbird.format");
    try {
      String found =
          Files.exists(marker)
              ? new String(Files.readAllBytes(marker), StandardCharsets.UTF_8).strip()
              : "";
      if (found.isEmpty()) {
        requireUnused(directory);
        Files.writeString(marker, VERSION + "\n");
      } else if (!found.equals(VERSION)) {
        throw new BadInputException(
            "%s has format %s, but this release reads format %s.\nUse the release that wrote it, or another --data-dir."
                .formatted(directory, Printable.quoted(found), VERSION));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot use " + marker + ": " + e, e);
    }
  }

  private static void requireUnused(Path directory) {
    if (Stream.of("kafka", "registry", "state").map(directory::resolve).anyMatch(Files::exists)) {
      throw new BadInputException(
          directory + " holds data that dev did not write. Choose another --data-dir.");
    }
  }
}
