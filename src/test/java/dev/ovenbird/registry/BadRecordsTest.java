package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ovenbird.events.Assignment;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;

/** Each is refused as the record's fault, with a reason that its producer can act on. */
class BadRecordsTest extends LocalRegistry {
  private static final long GIGABYTES = 2_000_000_000L;

  @Test
  void valuesThatAreNotInTheWireFormat() {
    assertThat(reason(new byte[0])).contains("is empty");
    assertThat(reason("{\"jobId\":\"a\"}".getBytes(UTF_8))).contains("looks like JSON");
    assertThat(reason(new byte[] {(byte) 0xc3, 1})).contains("0xc3");
    assertThat(reason(new byte[] {0, 0, 0})).contains("inside the schema id");
  }

  @Test
  void unknownIds() {
    assertThat(reason(new SchemaId.Serial(987_654).toBytes())).contains("987654 is unknown");
    assertThat(reason(new SchemaId.Serial(-1).toBytes())).contains("-1 is unknown");
    assertThat(reason(Arrays.copyOf(new byte[] {1}, 20))).contains("GUID", "is unknown");
  }

  @Test
  void anotherKindOfRecord() {
    assertThat(reason(prefix(Assignment.getClassSchema())))
        .contains("Assignment", "takes a JobEvent");
  }

  @Test
  void aSchemaThatDoesNotResolve() throws IOException {
    Schema noJobId =
        schema("{'type':'record','name':'JobEvent','fields':[{'name':'lineId','type':'string'}]}");
    Schema textLevel = jobSchema("{'name':'level','type':'string'}");

    assertThat(reason(written(noJobId, "{'lineId':'a'}"))).contains("field jobId is missing");
    assertThat(reason(written(textLevel, "{'lineId':'a','jobId':'b','level':'2'}")))
        .contains("field level");
  }

  @Test
  void aValueCutAnywhere() {
    byte[] whole = serde().serializer().serialize(topic, JOB);

    for (int length = 5; length < whole.length; length++) {
      assertThat(reason(Arrays.copyOf(whole, length))).matches("field \\w+ is truncated.*");
    }
  }

  @Test
  void lengthsAndCountsThatClaimGigabytes() throws IOException {
    Schema attributes = jobSchema("{'name':'attributes','type':{'type':'map','values':'string'}}");

    assertThat(reason(numbers(attributes, 0, GIGABYTES)))
        .contains("field jobId", "2000000000 bytes");
    assertThat(reason(numbers(attributes, 0, -3))).contains("field jobId", "-3 bytes");
    assertThat(reason(numbers(attributes, 0, 0, GIGABYTES)))
        .contains("field attributes", "2000000000 items");
    assertThat(reason(numbers(attributes, 0, 0, Long.MIN_VALUE))).contains("field attributes");
    assertThat(reason(numbers(attributes, 0, 0, -1, GIGABYTES, 0, 0, 0))).contains("but takes 2");
  }

  @Test
  void countlessItemsThatTakeNoBytes() throws IOException {
    Schema nulls = jobSchema("{'name':'extra','type':{'type':'array','items':'null'}}");
    long[] manyBlocks = LongStream.range(0, 5_000).map(i -> i < 2 ? 0 : 100).toArray();

    assertThat(reason(numbers(nulls, 0, 0, Long.MAX_VALUE, 0))).contains("field extra");
    assertThat(reason(numbers(nulls, manyBlocks))).contains("field extra");
  }

  @Test
  void deepRecursion() throws IOException {
    Schema chain =
        jobSchema(
            "{'name':'extra','type':{'type':'record','name':'Link','fields':[{'name':'next','type':['null','Link']}]}}");
    long[] links = LongStream.range(0, 100_000).map(i -> i < 2 ? 0 : 1).toArray();

    assertThat(reason(numbers(chain, links)))
        .contains("field extra.next", "nested")
        .hasSizeLessThan(200);
  }

  @Test
  void textThatIsNotUtf8() throws IOException {
    byte[] value = written(jobSchema(""), "{'lineId':'a','jobId':'b'}");
    value[value.length - 1] = (byte) 0xd6;

    assertThat(reason(value)).contains("field jobId is not UTF-8");
  }

  @Test
  void randomDamageIsNeverTakenForAnOutage() {
    var serde = serde();
    byte[] whole = serde.serializer().serialize(topic, JOB);
    var random = new Random(1);
    int refused = 0;

    for (int round = 0; round < 5_000; round++) {
      byte[] value = whole.clone();
      for (int flips = 1 + random.nextInt(4); flips > 0; flips--) {
        value[5 + random.nextInt(value.length - 5)] = (byte) random.nextInt();
      }
      Throwable failure = catchThrowable(() -> serde.deserializer().deserialize(topic, value));
      if (failure != null) {
        assertThat(failure).isInstanceOf(BadRecordException.class).hasMessageStartingWith("field ");
        refused++;
      }
    }

    assertThat(refused).isBetween(1_000, 4_999);
  }

  private String reason(byte[] value) {
    Throwable failure = catchThrowable(() -> serde().deserializer().deserialize(topic, value));
    assertThat(failure).isNotNull().matches(thrown -> !SerdeFaults.isOutage(thrown));
    return failure.getMessage();
  }

  /** A datum of bare numbers. Two zeros in front are the two ids, empty. */
  private static byte[] numbers(Schema schema, long... numbers) throws IOException {
    var out = new ByteArrayOutputStream();
    out.writeBytes(prefix(schema));
    var encoder = EncoderFactory.get().directBinaryEncoder(out, null);
    for (long number : numbers) {
      encoder.writeLong(number);
    }
    return out.toByteArray();
  }
}
