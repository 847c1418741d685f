package dev.ovenbird.files;

import static dev.ovenbird.files.Samples.read;
import static dev.ovenbird.files.Samples.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.files.time.DateOrder;
import dev.ovenbird.model.Job;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {

  private static final Instant AFTERNOON = Instant.parse("2026-03-14T15:30:00Z");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-14T15:30:00Z",
        "2026-03-14 15:30",
        "2026-03-14T16:30:00.000+01:00",
        "2026-03-14 10:30:00 -0500",
        "2026-03-14T16:30+01:00[Europe/Berlin]",
        "2026-03-14 15:30 UTC",
        "20260314T153000Z",
        "2026/3/14 15:30",
        "14/03/2026 15:30",
        "3/14/26 3:30 PM",
        "14.03.26 15:30",
        "14-Mar-26 15:30",
        "Sat, 14 Mar 2026 15:30:00 GMT",
        "March 14, 2026 3:30pm",
        "2026年3月14日 15:30"
      })
  void readsEverySpellingOfAMoment(String text) {
    assertThat(read("release,processing\n\"" + text + "\",1h").scale().origin())
        .contains(AFTERNOON);
  }

  @Test
  void aLaterDateSettlesAnEarlierOne() {
    String file = "release,processing,due\n01/02/2026,1h,\n01/02/2026,1h,%s\n";
    assertThat(read(file.formatted("13/02/2026")).scale().origin())
        .contains(Instant.parse("2026-02-01T00:00:00Z"));
    assertThat(read(file.formatted("02/13/2026")).scale().origin())
        .contains(Instant.parse("2026-01-02T00:00:00Z"));
  }

  @Test
  void theFlagSettlesADate() {
    assertThat(
            with()
                .dateOrder(DateOrder.MDY)
                .jobs("release,processing\n01/02/2026,1h")
                .scale()
                .origin())
        .contains(Instant.parse("2026-01-02T00:00:00Z"));
  }

  @Test
  void readsSerialDatesWhenToldAndElseWarns() {
    String file = "release,processing\n46095.6458333333,60";
    assertThat(with().serialDates().jobs(file).scale().origin()).contains(AFTERNOON);
    assertThat(read(file).warnings()).anyMatch(warning -> warning.contains("--serial-dates"));
  }

  @Test
  void sixHoursOverAChangeOfTheClocksAreSixRealHours() {
    JobFile file =
        with()
            .zone("Europe/Berlin")
            .jobs("release,processing,due\n2026-03-29 00:00,6:00:00,2026-03-29 07:00");
    Job job = file.inEpochMillis(Instant.EPOCH).get(0);
    assertThat(job.release()).isEqualTo(Instant.parse("2026-03-28T23:00:00Z").toEpochMilli());
    assertThat(job.processing()).isEqualTo(Duration.ofHours(6).toMillis());
    assertThat(job.due()).hasValue(job.release() + job.processing());
  }

  @Test
  void refusesLocalTimesThatTheClocksSkipOrRepeat() {
    assertThatThrownBy(
            () -> with().zone("Europe/Berlin").jobs("release,processing\n2026-03-29 02:30,1"))
        .hasMessageContainingAll("row 2", "2026-03-29 02:30", "does not exist", "Europe/Berlin");
    assertThatThrownBy(
            () -> with().zone("Europe/Berlin").jobs("release,processing\n2026-10-25 02:30,1"))
        .hasMessageContainingAll("row 2", "ambiguous", "+02:00 or +01:00");
  }

  @Test
  void wholeNumbersKeepATickOfOneUnit() {
    JobFile file = with().unit(Duration.ofHours(1)).jobs("release,processing\n1000,3000");
    assertThat(file.jobs()).containsExactly(new Job("1", 1000, 3000, 0, 1));
    assertThat(file.scale().tick()).isEqualTo(Duration.ofHours(1));
  }

  @Test
  void decimalsAreExactAndFloatingPointNoiseIsDropped() {
    JobFile file = read("release,processing\n0.1,0.30000000000000004\n1.234,2");
    assertThat(file.jobs())
        .containsExactly(new Job("1", 100, 300, 0, 1), new Job("2", 1234, 2000, 0, 1));
    assertThat(file.scale().number(400)).isEqualTo("0.4");
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void tooManyDigitsAreRoundedUpWithAWarning() {
    JobFile file = read("release,processing\n100000000,0.333333333");
    assertThat(file.scale().number(file.jobs().get(0).processing())).isEqualTo("0.3333334");
    assertThat(file.warnings()).singleElement().asString().contains("rounded up");
  }

  @Test
  void aHeadingMayNameItsUnit() {
    JobFile file = read("release,Processing (min),delivery_h\n10,90,2");
    assertThat(file.jobs()).containsExactly(new Job("1", 10, 90, 120, 1));
    assertThat(file.scale().unit()).isEqualTo(Duration.ofMinutes(1));
  }

  @Test
  void timestampsCountFromTheEarliestReleaseAndDueDatesMayPrecedeIt() {
    JobFile file =
        with()
            .unit(Duration.ofMinutes(1))
            .jobs(
                "release,processing,due\n2026-03-02 07:00,5,\n2026-03-02 06:00,5,2026-03-02 05:00\n,5,");
    assertThat(file.jobs())
        .containsExactly(
            new Job("1", 60, 5, 0, 1),
            new Job("2", 0, 5, 0, 1).dueAt(-60),
            new Job("3", 0, 5, 0, 1));
  }

  @Test
  void plainNumbersCountFromTheCallersOriginUnlessTheUserGivesOne() {
    String text = "release,processing,due\n2,0.0005,10";
    long zero = AFTERNOON.toEpochMilli();
    Job expected = new Job("1", zero + 2000, 1, 0, 1).dueAt(zero + 10_000);
    assertThat(read(text).inEpochMillis(AFTERNOON)).containsExactly(expected);
    assertThat(with().origin(AFTERNOON).jobs(text).inEpochMillis(Instant.EPOCH))
        .containsExactly(expected);
  }

  @Test
  void aTimestampReadsTheSameWhateverDatesAndTimesCameBeforeIt() {
    List<String> stamps = new ArrayList<>();
    for (String date : List.of("2026-03-02", "2026-03-03", "14.03.2026", "Mar 5 2026")) {
      for (String time :
          List.of(
              "",
              " 06:00",
              "T06:00",
              " 6:00 PM",
              " 16:00",
              " 06:00+01:00",
              " 06.00",
              " 06.00+01:00",
              " 01:00",
              " 24:00")) {
        stamps.add(date + time);
      }
    }
    stamps.addAll(List.copyOf(stamps));
    assertThat(releases(stamps))
        .isEqualTo(stamps.stream().map(stamp -> releases(List.of(stamp)).get(0)).toList());
  }

  @Test
  void aDateThatRepeatsIsStillSettledByALaterOne() {
    assertThat(releases(List.of("01.02.2026 06:00", "01.02.2026 06:00", "01.31.2026 06:00")))
        .map(Instant::toString)
        .containsExactly("2026-01-02T06:00:00Z", "2026-01-02T06:00:00Z", "2026-01-31T06:00:00Z");
  }

  private static List<Instant> releases(List<String> stamps) {
    JobFile file = read("release,processing\n" + String.join(",1h\n", stamps) + ",1h");
    return file.jobs().stream()
        .map(job -> file.scale().moment(job.release()).orElseThrow().toInstant())
        .toList();
  }
}
