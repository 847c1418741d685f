package dev.ovenbird.cli.server;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ovenbird.text.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Keeps other processes out of a directory. The system releases it even after kill -9. */
final class DirectoryLock implements AutoCloseable {
  private final FileChannel channel;

  /** Creates the directory if need be. A refusal names {@code flag} as the way to another. */
  DirectoryLock(Path directory, String lockName, String flag) {
    try {
      Files.createDirectories(directory);
      channel = FileChannel.open(directory.resolve(lockName), CREATE, WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        throw new IllegalStateException(
            "Another Ovenbird is using %s.\nStop it, or choose another directory with %s."
                .formatted(directory, flag));
      }
    } catch (IOException e) {
      throw new BadInputException(
          "%s is not a directory that can be written to. Choose another with %s."
              .formatted(directory, flag),
          e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
