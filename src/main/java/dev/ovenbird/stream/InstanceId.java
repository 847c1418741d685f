package dev.ovenbird.stream;

import dev.ovenbird.config.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/**
 * The name by which Kafka knows this instance. It is kept in the state directory, since it is the
 * state that makes a restart the same instance.
 */
final class InstanceId {

  private InstanceId() {}

  /** Makes one up at the first start. */
  static String of(Settings settings) {
    Path file = settings.stateDir().resolve(settings.applicationId() + ".instance-id");
    try {
      if (!Files.exists(file) || Files.size(file) == 0) {
        Files.createDirectories(settings.stateDir());
        Path draft = Files.createTempFile(settings.stateDir(), "instance-id", null);
        Files.writeString(draft, UUID.randomUUID().toString());
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      }
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write to the state directory %s. Set %s to one that is writable."
              .formatted(settings.stateDir(), Settings.STATE_DIR),
          e);
    }
  }
}
