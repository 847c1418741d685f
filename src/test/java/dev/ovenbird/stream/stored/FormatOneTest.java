package dev.ovenbird.stream.stored;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.ovenbird.line.Line;
import dev.ovenbird.line.input.BatchReport;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.line.lifecycle.InputProgress;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.BatchPart;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.JobRecord;
import dev.ovenbird.line.state.JobRecord.Stage;
import dev.ovenbird.line.state.LinePlan;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatus;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.RetentionNote;
import dev.ovenbird.line.state.Table;
import dev.ovenbird.stream.wire.RoutedInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Opens bytes that the first release really wrote, of every stored kind and state. */
class FormatOneTest {

  private static final long THEN = Instant.parse("2027-03-01T06:16:12Z").toEpochMilli();
  private static final long HOUR = 3_600_000;
  private static final String OVENS = "Öfen/1";

  /** By the first byte of a store's key. */
  private static final Map<Character, Class<?>> KINDS =
      Map.of(
          'f', MachinePool.class,
          'a', LineStatus.class,
          'p', LinePlan.class,
          'j', JobRecord.class,
          'w', QueuedJob.class,
          'b', FirmBatch.class,
          'l', BatchPart.class,
          'x', RetentionNote.class);

  private record Row(String where, Bytes key, Bytes value) {

    Format<?> format() {
      Class<?> kind = where.equals("by-line") ? RoutedInput.class : KINDS.get((char) key.get()[0]);
      return Format.of(kind);
    }

    /** Format 1's schema of this row, under today's names. */
    Schema schema() {
      Schema all = Schema.applyAliases(VersionedCodec.frozenSchema(1), format().schema());
      return all.getTypes().get(all.getIndexNamed(format().schema().getFullName()));
    }
  }

  private final List<Row> rows = new ArrayList<>();
  private final Map<String, KeyValueStore<Bytes, byte[]>> stores = new HashMap<>();

  @BeforeEach
  void restore() throws IOException {
    for (String name : List.of(LineStores.LINES, LineStores.JOBS)) {
      stores.put(name, Stores.inMemoryKeyValueStore(name).get());
    }
    try (var text = getClass().getResourceAsStream("format-1-records.txt")) {
      new String(text.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> line.split(" ", -1))
          .forEach(words -> rows.add(new Row(words[0], bytes(words[1]), bytes(words[2]))));
    }
    rows.stream()
        .filter(row -> stores.containsKey(row.where()))
        .forEach(row -> stores.get(row.where()).put(row.key(), row.value().get()));
  }

  @Test
  void theFixtureHasEveryKindBranchAndSymbolOfFormatOne() throws IOException {
    Set<String> possible = new TreeSet<>();
    Set<String> seen = new TreeSet<>();
    for (Row row : rows) {
      choices(row.schema(), row.schema().getName(), possible);
      chosen(row.schema(), decode(row.schema(), row.value().get()), row.schema().getName(), seen);
    }

    assertThat(rows.stream().map(Row::format).distinct())
        .hasSameSizeAs(VersionedCodec.frozenSchema(1).getTypes());
    assertThat(seen).isEqualTo(possible);
  }

  @Test
  void everyFieldSurvivesBeingReadAndWrittenAgain() throws IOException {
    for (Row row : rows) {
      byte[] rewritten = rewrite(row.format(), row.value().get());

      assertThat(row.value().get()[0]).isEqualTo((byte) 1);
      assertKept(decode(row.schema(), row.value().get()), decode(row.format().schema(), rewritten));
    }
  }

  @Test
  void everyJobIsAsItWas() {
    assertThat(new LineStores(stores::get).lineIds())
        .containsExactlyInAnyOrder(
            OVENS, "conflict", "no-reports", "retired", "timed-out", "undefined");
    assertThat(stages(OVENS))
        .containsOnly(
            entry("assigned", Stage.ASSIGNED),
            entry("blocked", Stage.WAITING),
            entry("cancelled", Stage.CANCELLED),
            entry("done", Stage.DONE),
            entry("far-off", Stage.WAITING),
            entry("given-up", Stage.GIVEN_UP),
            entry("no-release", Stage.WAITING),
            entry("running", Stage.RUNNING),
            entry("spared", Stage.DONE),
            entry("waiting", Stage.WAITING));
    assertThat(stages("conflict")).containsOnly(entry("twice", Stage.ASSIGNED));
    assertThat(stages("no-reports")).containsOnly(entry("by-the-clock", Stage.RUNNING));
    assertThat(stages("retired")).containsOnly(entry("left-over", Stage.WAITING));
    assertThat(stages("timed-out")).containsOnly(entry("revoked", Stage.WAITING));
    assertThat(stages("undefined")).containsOnly(entry("early", Stage.WAITING));
    JobCommand.Submit waiting = state(OVENS).job("waiting").orElseThrow().submitted();
    assertThat(waiting.revision()).isEqualTo(7);
    assertThat(waiting.processing()).isEqualTo(HOUR);
    assertThat(waiting.delivery()).isEqualTo(60_000);
    assertThat(waiting.due()).hasValue(THEN - 2_000 + 9 * HOUR);
    assertThat(waiting.attributes()).containsOnly(entry("lot", "A/7"));
  }

  /** These keys hold the name of an enum constant, which a renaming would change. */
  @Test
  void notesToForgetAreFoundUnderTheirKeys() {
    Table<RetentionNote> finished = state(OVENS).retentionNotes();
    List<RetentionNote> notes = new ArrayList<>();
    finished.scan(Long.MIN_VALUE, Long.MAX_VALUE, notes::add);

    assertThat(notes).isNotEmpty().allMatch(note -> finished.get(note.key()).isPresent());
  }

  @Test
  void theLinesApplyTheirUnreadInputsAndCarryOn() {
    for (Row row : rows) {
      if (row.where().equals("by-line")
          && Format.of(RoutedInput.class).read(row.value().get())
              instanceof RoutedInput.Valid valid) {
        assertThat(valid.fromFormat1()).isTrue();
        line(new String(row.key().get(), UTF_8)).apply(valid.input(), THEN);
      }
    }
    for (String lineId : new LineStores(stores::get).lineIds()) {
      line(lineId).tick(THEN + 2_000, new InputProgress(THEN, THEN));
    }

    assertThat(stages(OVENS))
        .contains(
            entry("running", Stage.DONE),
            entry("assigned", Stage.GIVEN_UP),
            entry("far-off", Stage.CANCELLED),
            entry("unread", Stage.WAITING),
            entry("blocked", Stage.ASSIGNED));
    assertThat(state(OVENS).job("blocked").orElseThrow().batchId()).hasValue("B5");
    assertThat(stages("undefined")).containsOnly(entry("early", Stage.ASSIGNED));
  }

  /** The first release left both batches open. */
  @Test
  void aJobThatRanInARevokedBatchLeavesItsSecondBatch() {
    JobRecord before = state("conflict").job("twice").orElseThrow();
    assertThat(line("conflict").needsTick(THEN, InputProgress.COMPLETE)).isTrue();

    line("conflict").tick(THEN, InputProgress.COMPLETE);

    JobRecord after = state("conflict").job("twice").orElseThrow();
    assertThat(after.stage()).isEqualTo(Stage.RUNNING);
    assertThat(after.batchId()).hasValue(before.otherPlacements().get(0).batchId());
    assertThat(state("conflict").batch(before.batchId().orElseThrow()).orElseThrow().stage())
        .isEqualTo(FirmBatch.Stage.REVOKED);
    assertThat(state("conflict").status().fromFormat1()).isFalse();
  }

  @Test
  void resentReportsOfOldBatchesChangeNothing() {
    List<FirmBatch> batches = new ArrayList<>(state(OVENS).pool().openBatches());
    state(OVENS).closedBatches().scan(0, 0, batches::add);
    batches.removeIf(batch -> batch.stage() != FirmBatch.Stage.RUNNING && !batch.stage().ended());
    List<Decision> decisions = new ArrayList<>();
    var line = new Line(state(OVENS), Line.DEFAULT_REPLAN_STEPS, decisions::add);

    for (FirmBatch batch : batches) {
      line.apply(
          new BatchReport(BatchReport.Type.STARTED, batch.machineId(), batch.id(), THEN, List.of()),
          THEN);
    }
    state(OVENS).pool().notices().values().forEach(notice -> line.apply(notice, THEN));

    assertThat(batches).hasSizeGreaterThan(2);
    assertThat(decisions).isEmpty();
  }

  @Test
  void aRevokedBatchThatKeptNoRevisionsStillTakesItsJobsBack() {
    FirmBatch batch = state("timed-out").batch("B1").orElseThrow();

    line("timed-out")
        .apply(
            new BatchReport(BatchReport.Type.COMPLETED, batch.machineId(), "B1", THEN, List.of()),
            THEN);

    assertThat(stages("timed-out")).containsOnly(entry("revoked", Stage.DONE));
  }

  private LineState state(String lineId) {
    return new LineStores(stores::get).state(lineId);
  }

  private Line line(String lineId) {
    return new Line(state(lineId), Line.DEFAULT_REPLAN_STEPS, decision -> {});
  }

  private Map<String, Stage> stages(String lineId) {
    List<JobRecord> jobs = new ArrayList<>();
    state(lineId).jobs().scan(Long.MIN_VALUE, Long.MAX_VALUE, jobs::add);
    return jobs.stream().collect(Collectors.toMap(JobRecord::id, JobRecord::stage));
  }

  private static Bytes bytes(String hex) {
    return Bytes.wrap(HexFormat.of().parseHex(hex));
  }

  private static <V> byte[] rewrite(Format<V> format, byte[] bytes) {
    return format.write(format.read(bytes));
  }

  private static Object decode(Schema schema, byte[] bytes) throws IOException {
    var decoder = DecoderFactory.get().binaryDecoder(bytes, 1, bytes.length - 1, null);
    return new GenericDatumReader<>(schema).read(null, decoder);
  }

  /** The later value may have more fields. */
  private static void assertKept(Object before, Object after) {
    if (before instanceof GenericRecord record) {
      var later = (GenericRecord) after;
      for (Schema.Field field : record.getSchema().getFields()) {
        if (field.name().equals("alsoIn") && record.get("alsoIn") != null) {
          var placement = (GenericRecord) ((List<?>) later.get("otherPlacements")).get(0);
          assertKept(record.get("alsoIn"), placement.get("batchId"));
        } else {
          assertKept(record.get(field.name()), later.get(field.name()));
        }
      }
    } else if (before instanceof List<?> items) {
      assertThat((List<?>) after).hasSameSizeAs(items);
      for (int i = 0; i < items.size(); i++) {
        assertKept(items.get(i), ((List<?>) after).get(i));
      }
    } else if (before instanceof Map<?, ?> entries) {
      assertThat((Map<?, ?>) after).hasSameSizeAs(entries);
      entries.forEach((key, value) -> assertKept(value, ((Map<?, ?>) after).get(key.toString())));
    } else if (before instanceof ByteBuffer) {
      assertThat(after).isEqualTo(before);
    } else {
      assertThat(String.valueOf(after)).isEqualTo(String.valueOf(before));
    }
  }

  /** Lists every symbol and every union's branch, by the field that holds it. */
  private static void choices(Schema schema, String field, Set<String> found) {
    switch (schema.getType()) {
      case RECORD ->
          schema
              .getFields()
              .forEach(f -> choices(f.schema(), schema.getName() + "." + f.name(), found));
      case ARRAY -> choices(schema.getElementType(), field, found);
      case MAP -> choices(schema.getValueType(), field, found);
      case ENUM -> schema.getEnumSymbols().forEach(symbol -> found.add(field + " " + symbol));
      case UNION -> {
        for (Schema branch : schema.getTypes()) {
          found.add(field + " " + branch.getName());
          choices(branch, field, found);
        }
      }
      default -> {}
    }
  }

  /** Lists those of {@link #choices} that this value makes. */
  private static void chosen(Schema schema, Object value, String field, Set<String> found) {
    switch (schema.getType()) {
      case RECORD ->
          schema
              .getFields()
              .forEach(
                  f ->
                      chosen(
                          f.schema(),
                          ((GenericRecord) value).get(f.pos()),
                          schema.getName() + "." + f.name(),
                          found));
      case ARRAY ->
          ((List<?>) value).forEach(item -> chosen(schema.getElementType(), item, field, found));
      case MAP ->
          ((Map<?, ?>) value)
              .values()
              .forEach(item -> chosen(schema.getValueType(), item, field, found));
      case ENUM -> found.add(field + " " + value);
      case UNION -> {
        Schema branch = schema.getTypes().get(GenericData.get().resolveUnion(schema, value));
        found.add(field + " " + branch.getName());
        chosen(branch, value, field, found);
      }
      default -> {}
    }
  }
}
