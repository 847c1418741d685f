package dev.ovenbird.stream.stored;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether the files of a {@link LocalStore} may be used again, by the time of a file that
 * it keeps among them. If not, they are deleted, and Streams restores the store from its changelog.
 *
 * <p>Old files cannot be brought up to date: a changelog forgets a deletion after a day, so a job
 * that another instance has assigned meanwhile would be waiting again. Release 0.1.0 kept no such
 * file, and its stores may hold aborted writes, which a transactional store would not wipe.
 */
final class StoreDirectory {

  static final String LAST_COMMIT_FILE = "ovenbird-last-commit";

  private static final Logger log = LoggerFactory.getLogger(StoreDirectory.class);

  /** Kafka's default {@code delete.retention.ms}, less time for the restore. */
  private static final Duration MAX_AGE = Duration.ofHours(20);

  /** A store that is only opened and closed has caught up with nothing, and stays as old. */
  private static final Duration NOTE_PERIOD = Duration.ofMinutes(1);

  private final Path lastCommit;
  private long notedAtNanos = System.nanoTime();
  private boolean holdsUncommittedWrites;

  private StoreDirectory(Path lastCommit) {
    this.lastCommit = lastCommit;
  }

  /** Call before the store opens. */
  static StoreDirectory prepare(Path taskDirectory, String storeName) {
    Path directory = taskDirectory.resolve("rocksdb").resolve(storeName);
    Path lastCommit = directory.resolve(LAST_COMMIT_FILE);
    try {
      if (!isRecent(lastCommit)) {
        if (Files.exists(directory)) {
          log.info("{} is out of date, and will be restored from Kafka.", directory);
          Utils.delete(directory.toFile());
        }
        Files.createDirectories(directory);
        Files.createFile(lastCommit);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot prepare the state store in " + directory, e);
    }
    return new StoreDirectory(lastCommit);
  }

  private static boolean isRecent(Path file) throws IOException {
    return Files.exists(file)
        && Files.getLastModifiedTime(file).toInstant().isAfter(Instant.now().minus(MAX_AGE));
  }

  /** Call before the first of them is written. */
  void noteUncommittedWrites() {
    holdsUncommittedWrites = true;
    try {
      Files.deleteIfExists(lastCommit);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot delete " + lastCommit, e);
    }
  }

  void noteCommit() {
    if (holdsUncommittedWrites || System.nanoTime() - notedAtNanos > NOTE_PERIOD.toNanos()) {
      try {
        Files.write(lastCommit, new byte[0]);
        Files.setLastModifiedTime(lastCommit, FileTime.from(Instant.now()));
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot write " + lastCommit, e);
      }
      holdsUncommittedWrites = false;
      notedAtNanos = System.nanoTime();
    }
  }
}
