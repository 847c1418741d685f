package dev.ovenbird.files;

import static dev.ovenbird.files.Samples.read;
import static dev.ovenbird.files.Samples.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.model.Job;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's headings, and the columns that a lone job file may or may not mean. */
class HeadingsTest {

  private static final Job LOT =
      new Job("L7", millis("2026-05-04T06:00:00Z"), 9_000_000, 0, 1)
          .dueAt(millis("2026-05-05T14:30:00Z"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Processing (h)",
        "processing_hours",
        "ProcessingHours",
        "Processing time in hours",
        "Processing time [in decimal hours]",
        "Processing / hrs.",
        "Processing （h）",
        "Dauer (Std)",
        "Cycle time, h",
        "Hours"
      })
  void aUnitIsFoundHoweverAHeadingGivesIt(String heading) {
    JobFile file = read("\"" + heading + "\"\n2.5");
    assertThat(file.scale().duration(file.jobs().get(0).processing())).hasMinutes(150);
  }

  @Test
  void anExportIsReadByItsCommonNamesAndSaysSo() {
    JobFile file =
        read(
            "Work order,Available from,Bake time (min),Deadline (yyyy-mm-dd hh:mm)\nL7,2026-05-04 06:00,150,2026-05-05 14:30");
    assertThat(inMillis(file)).containsExactly(LOT);
    assertThat(file.notes())
        .singleElement()
        .asString()
        .contains(
            "\"Work order\" as id", "\"Bake time (min)\" as processing in minutes", "--column");
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void aStandardNameBeatsAGuess() {
    JobFile file = read("Lot,id,Duration,processing\nx,a,9,5");
    assertThat(file.jobs()).containsExactly(new Job("a", 0, 5, 0, 1));
    assertThat(file.warnings()).singleElement().asString().contains("Lot, Duration");
  }

  @Test
  void aGuessedIdThatRepeatsGivesWayToTheNext() {
    JobFile file = read("Order No,Lot,Duration\n45,a,1\n45,b,2");
    assertThat(file.jobs()).extracting(Job::id).containsExactly("a", "b");
    assertThat(file.warnings()).singleElement().asString().contains("row 3", "\"Order No\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2026-05-04          | 06:00            | 2026-05-05 | 14:30
          04.05.2026          | 6:00:00          | 05.05.2026 | 2:30 PM
          2026-05-04 00:00:00 | 0600             | 20260505   | 143000
          2026-05-04          | 2026-05-04 06:00 | 2026-05-05 | 16:30+02:00
          """)
  void aDateAndItsTimeAreJoined(String date, String time, String dueDate, String dueTime) {
    String header = "id,Release time,Release date,Processing (h),Due date,Due time\n";
    JobFile file = read(header + String.join(",", "L7", time, date, "2.5", dueDate, dueTime));
    assertThat(inMillis(file)).containsExactly(LOT);
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void theFlagMapsAnyHeadingGivesItAUnitAndJoinsTwo() {
    JobFile file =
        with()
            .columns("id=Kennung", "release=Ab", "processing=Zeit im Ofen (h)", "due=Tag+Uhr")
            .jobs("Kennung;Ab;Zeit im Ofen;Tag;Uhr\nL7;04.05.2026 06:00;2,5;05.05.2026;14:30");
    assertThat(inMillis(file)).containsExactly(LOT);
    assertThat(file.notes()).isEmpty();
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void theFlagTakesAHeadingFromAnotherColumn() {
    JobFile file =
        with()
            .columns("due=Delivery")
            .jobs("id,release,processing,Delivery\nL7,2026-05-04 06:00,150m,2026-05-05 14:30");
    assertThat(inMillis(file)).containsExactly(LOT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          due=Termin    | no heading "Termin"
          colour=Farbe  | names no column
          processing=   | is needed
          from=Von      | setups.from or shifts.from
          processing    | processing=Duration
          """)
  void aWrongFlagIsRefused(String flag, String message) {
    assertThatThrownBy(() -> with().columns(flag).jobs("id,processing\na,1"))
        .hasMessageContaining(message);
  }

  @Test
  void besideANumberOfMachinesNewColumnsAreAnnouncedAndSizeIsUnused() {
    JobFile file = read("id,processing,size,family,level,machines,late_cost\na,5,XL,x,2,2|3,4");
    assertThat(file.jobs())
        .containsExactly(
            new Job("a", 0, 5, 0, 2)
                .withFamily("x")
                .withMachines(Set.of("2", "3"))
                .withLateCost(4));
    assertThat(file.notes()).singleElement().asString().contains("family", "level", "late_cost");
    assertThat(file.warnings()).singleElement().asString().contains("this column: size.");
  }

  @ParameterizedTest
  @CsvSource({
    "level, high",
    "level, 9",
    "machines, OVEN-1",
    "max_processing, 4",
    "late_cost, lots",
    "family, #N/A",
    "Deadline, soon",
    "Deadline, 2026-05-05 14:30"
  })
  void aNewColumnThatCannotBeReadStaysAWarning(String heading, String value) {
    JobFile file = read("id,release,processing,%s\na,1,5,%s".formatted(heading, value));
    assertThat(file.jobs()).containsExactly(new Job("a", 1, 5, 0, 1));
    assertThat(file.warnings()).singleElement().asString().contains("row 2", heading, "left out");
  }

  @Test
  void aColumnThatIsSwitchedOffDrawsNoWarning() {
    Plant plant = with().columns("family=").plant("id,processing,family\na,5,x");
    assertThat(plant.file().jobs()).containsExactly(new Job("a", 0, 5, 0, 1));
    assertThat(plant.file().warnings()).isEmpty();
    assertThat(plant.basic()).isTrue();
  }

  @Test
  void aDeliveryTimeBesideADeliveryDateIsPointedOut() {
    assertThat(
            with()
                .dueTime(Duration.ZERO)
                .jobs(
                    "release,processing,Delivery date,Delivery time\n2026-05-04,2h,2026-05-05,14:30")
                .warnings())
        .singleElement()
        .asString()
        .contains("due=\"Delivery date+Delivery time\"");
  }

  private static List<Job> inMillis(JobFile file) {
    return file.inEpochMillis(Instant.EPOCH);
  }

  private static long millis(String time) {
    return Instant.parse(time).toEpochMilli();
  }
}
