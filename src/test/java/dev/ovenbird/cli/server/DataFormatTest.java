package dev.ovenbird.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.stream.stored.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataFormatTest {

  @TempDir private Path directory;

  @Test
  void aDirectoryOfTheFirstReleaseIsOpenedAndMarkedAsCurrent() throws IOException {
    Files.createDirectory(directory.resolve("kafka"));
    Path marker = Files.writeString(directory.resolve("ovenbird.format"), "1\n");

    DataFormat.require(directory);

    assertThat(marker).hasContent(Integer.toString(Format.VERSION));
  }

  @ParameterizedTest
  @ValueSource(strings = {"" + (Format.VERSION + 1), "0", "two", "99999999999"})
  void anyOtherFormatIsRefusedByNameAndLeftAlone(String format) throws IOException {
    Path marker = Files.writeString(directory.resolve("ovenbird.format"), format);

    assertThatThrownBy(() -> DataFormat.require(directory))
        .hasMessageContaining('"' + format + '"');
    assertThat(marker).hasContent(format);
  }
}
