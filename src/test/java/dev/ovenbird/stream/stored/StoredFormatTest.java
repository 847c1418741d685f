package dev.ovenbird.stream.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.stream.wire.Origin;
import dev.ovenbird.stream.wire.RoutedInput;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;

/**
 * What users have stored must open in every later release. If this fails, do not edit the frozen
 * file: raise the format version, and keep reading this one.
 */
class StoredFormatTest {

  private static final RoutedInput PARCEL =
      new RoutedInput.Sound(
          Origin.of("t", 3, 812, new byte[] {65}),
          new JobCommand.Submit(
              "Öfen", 1, OptionalLong.of(5), 60, 0, 2, OptionalLong.empty(), Map.of("k", "v")));

  static Schema everythingStored() {
    List<Schema> schemas = new ArrayList<>(List.of(Format.of(RoutedInput.class).schema()));
    for (var table : LineState.class.getRecordComponents()) {
      var kind = ((ParameterizedType) table.getGenericType()).getActualTypeArguments()[0];
      schemas.add(Format.of((Class<?>) kind).schema());
    }
    return Schema.createUnion(schemas);
  }

  private static Schema frozen() throws IOException {
    try (var text = StoredFormatTest.class.getResourceAsStream("/stored-1.avsc")) {
      return new Schema.Parser().parse(text);
    }
  }

  @Test
  void theRecordsStillHaveTheReleasedSchema() throws IOException {
    assertThat(everythingStored()).isEqualTo(frozen());
  }

  @Test
  void avroItselfReadsWhatIsWritten() throws IOException {
    byte[] bytes = Format.of(RoutedInput.class).write(PARCEL);
    var decoder = DecoderFactory.get().binaryDecoder(bytes, 1, bytes.length - 1, null);

    Object read = new GenericDatumReader<>(frozen().getTypes().get(0)).read(null, decoder);

    assertThat(bytes[0]).isEqualTo((byte) 1);
    assertThat(decoder.isEnd()).isTrue();
    assertThat(read.toString())
        .contains("\"offset\": 812", "\"jobId\": \"Öfen\"", "\"due\": null", "{\"k\": \"v\"}");
    assertThat(Format.of(RoutedInput.class).read(bytes)).isEqualTo(PARCEL);
  }

  @Test
  void keysKeepTheirReleasedLayout() {
    var key = new StoreKeys((byte) 'w', "L1").of(new TableKey(300_000, "j"));

    assertThat(HexFormat.of().formatHex(key.get()))
        .isEqualTo("77" + "0002" + "4c31" + "80000000000493e0" + "6a");
    assertThat(StoreKeys.lineOf(key)).isEqualTo("L1");
  }

  @Test
  void aLaterFormatIsRefusedAndNotMisread() {
    byte[] bytes = Format.of(RoutedInput.class).write(PARCEL);
    bytes[0] = 2;

    assertThatThrownBy(() -> Format.of(RoutedInput.class).read(bytes))
        .hasMessageContaining("format version 2");
  }
}
