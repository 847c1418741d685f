package dev.ovenbird.cli.options;

import dev.ovenbird.text.BadInputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;

/** Names of files as the user types them. */
public final class FileNames {

  private FileNames() {}

  public static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException invalid) {
      throw new BadInputException(
          name + " is not a file name in this locale. Set LC_ALL=C.UTF-8, or rename it.", invalid);
    }
  }

  /** What follows the last dot, in lower case; empty if there is no dot. */
  public static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }
}
