package dev.ovenbird.files;

import static dev.ovenbird.files.Samples.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.files.time.DateOrder;
import dev.ovenbird.model.Job;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What could be misread is refused or pointed out. In the samples, ~ ends a row. */
class NoSilentGuessTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          release,processing~2026-05-04 06:00,6~2026-05-04 08:00,1.5          | row 2, column processing
          release,processing,due~2026-05-04 06:00:17,6,2026-05-04 18:00:09    | row 2, column processing
          processing~3h~5~45m                                                 | row 3, column processing
          processing,delivery~3h,1                                            | row 2, column delivery
          release,processing,due~0,3h,12~2,90m,9                              | row 2, column due
          release (h),processing~2,6                                          | row 2, column processing
          """)
  void whatCannotBeSecondsIsRefusedUnlessTheUserInsists(String file, String place) {
    assertThatThrownBy(() -> read(file)).hasMessageContainingAll(place, "--unit");
    assertThat(with().unit(Duration.ofSeconds(1)).jobs(file.replace('~', '\n')).jobs())
        .isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          release,processing~2026-05-04 06:00,28800                       | 28800
          release,processing~2026-05-04 06:00:10,5~2026-05-04 06:00:12,9  | 5
          release,processing,due~2026-05-04 06:00,20,2026-05-04 06:02     | 20
          processing,delivery~5400,10m                                    | 5400
          """)
  void whatMayBeSecondsIsReadSoWithAWarning(String text, long seconds) {
    JobFile file = read(text);
    assertThat(file.scale().duration(file.jobs().get(0).processing())).hasSeconds(seconds);
    assertThat(file.warnings()).singleElement().asString().contains("row 2", "seconds", "--unit");
  }

  @Test
  void aBorrowedUnitIsNamedButZeroAndAFileOfOnlyNumbersNeedNone() {
    assertThat(read("processing (h),delivery~8,1").notes())
        .singleElement()
        .asString()
        .contains("delivery", "hours", "--unit");
    for (String text :
        new String[] {"release,processing,delivery~0,8h,0", "release,processing~3,8"}) {
      assertThat(read(text).notes()).isEmpty();
      assertThat(read(text).warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Processing (min), 20:15, PT20M15S, minutes and seconds",
    "Processing (mm:ss), 20:15, PT20M15S, minutes and seconds",
    "Processing (min), 20:15:00, PT20H15M, read as 20h15m",
    "Processing (h), 20:15, PT20H15M, ''",
    "Processing, 20:15, PT20H15M, ''"
  })
  void aClockFollowsItsHeading(String heading, String text, Duration length, String said) {
    JobFile file = read(heading + "~" + text);
    assertThat(file.scale().duration(file.jobs().get(0).processing())).isEqualTo(length);
    String all = String.join("", file.notes()) + String.join("", file.warnings());
    assertThat(all).contains(said).matches(said.isEmpty() ? "" : ".+");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,release,processing~a,1,3~b,2,4~Subtotal,,7~c,3,5~Sub-total,,5~Grand Total,,12 | a b c | 3
          id,processing~a,1.67~b,1.67~c,1.67~TOTAL:,5.00                                   | a b c | 1
          id,release,processing~a,1,3~b,2,4~Total,,99                                      | a b   | 1
          id,release,processing~Total,,7~a,1,3~b,2,4                                       | a b   | 1
          id,release,processing~a,1,3~b,2,4~Week 19 total,,7                               | a b   | 1
          id,release,processing~a,1,3~b,2,4~,,7                                            | a b   | 1
          id,release,processing~a1,1,3~b2,2,4~Cumul,,7                                     | a1 b2 | 1
          id,release,processing~a,1,3~b,2,4~c,,7                                           | a b c | 0
          customer,id,release,processing~Total,a,1,3~Total,b,2,3~Total,c,3,4               | a b c | 0
          line,id,processing~x,a,3~x,b,4~x Ergebnis,,7                                     | a b   | 1
          id,processing~a,3h~b,4h30m~Sum,7:30:00                                           | a b   | 1
          id,processing,due~a,3,9~b,4,9~c,7,                                               | a b c | 0
          id,release,processing~a,1,3~b,2,4~Total-7,3,7                                    | a b Total-7 | 0
          """)
  void sumsAreSkippedAndJobsAreNot(String text, String ids, int sums) {
    JobFile file = read(text);
    assertThat(file.jobs()).extracting(Job::id).containsExactly(ids.split(" "));
    assertThat(file.warnings()).filteredOn(warning -> warning.contains("skipped")).hasSize(sums);
  }

  @Test
  void aTotalThatDoesNotAddUpIsKeptWithAWarning() {
    JobFile file = read("id,processing~a,3~b,4~Total,20");
    assertThat(file.jobs()).hasSize(3);
    assertThat(file.warnings()).singleElement().asString().contains("row 4", "read as a job");
  }

  @Test
  void aDueDateWithoutATimeNamesTheFlagThatGivesOne() {
    String text =
        "release,processing,due\n2026-05-04 00:00,2h,2026-05-05\n2026-05-04,2h,2026-05-05 03:00";
    assertThat(read(text).warnings()).singleElement().asString().contains("row 2", "--due-time");
    JobFile file = with().dueTime(Duration.ofHours(24)).jobs(text);
    assertThat(file.jobs())
        .map(job -> file.scale().duration(job.due().getAsLong()).toHours())
        .containsExactly(48L, 27L);
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void dueDatesBeforeReleasesAreCounted() {
    assertThat(
            read("id,release,processing,due~a,1:00,1h,9:00~b,23:00,1h,3:00~c,22:00,1h,2:00")
                .warnings())
        .singleElement()
        .asString()
        .contains("row 3: job \"b\" is due before its release", "1 other job");
  }

  @ParameterizedTest
  @CsvSource({"20260514, ymd", "202605140000, ymd", "14052026, dmy", "05142026, mdy"})
  void digitsThatLookLikeADateNameTheFlagThatReadsThem(String digits, String order) {
    String text = "release,processing (h)\n" + digits + ",2";
    assertThat(read(text).warnings()).singleElement().asString().contains("--date-order " + order);
    DateOrder given = DateOrder.valueOf(order.toUpperCase(Locale.ROOT));
    assertThat(with().dateOrder(given).jobs(text).scale().origin())
        .contains(Instant.parse("2026-05-14T00:00:00Z"));
  }

  private static JobFile read(String text) {
    return Samples.read(text.replace('~', '\n'));
  }
}
