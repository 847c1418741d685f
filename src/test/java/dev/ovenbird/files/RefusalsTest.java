package dev.ovenbird.files;

import static dev.ovenbird.files.Samples.read;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ovenbird.files.table.FileTable;
import dev.ovenbird.text.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each refusal names the place and the cause. In the samples, ~ ends a row. */
class RefusalsTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                              | jobs.csv is empty           | header
          name,length~a,1                                 | no column named processing  | name, length
          processing,Processing~1,2                       | row 1                       | two columns
          id,processing~a,1~b,1~a,2                       | row 4                       | id in row 2
          id,processing~a,1~,1                            | row 3                       | no id
          id,processing~a,                                | row 2                       | no processing
          title~~id,processing~a,-1                       | row 4, column processing    | negative
          processing,delivery~1,-5m                       | row 2, column delivery      | negative
          processing~NaN                                  | row 2                       | not a duration
          processing~1e999                                | row 2                       | limit
          processing~9007199254740993                     | row 2                       | limit
          id,processing,min_machine~J7,1,5                | row 2: job "J7"             | Raise --machines
          processing,min_machine~1,0                      | column min_machine          | count 1, 2, 3
          processing,min_machine~1,1.5                    | column min_machine          | count 1, 2, 3
          id,processing~a,1,5                             | row 2 has 3 values          | quotes
          processing,note~1,"open~2,lost                  | row 2                       | never closed
          id, processing~a, "1"~"b"x, 1                   | row 3                       | closing quote
          release,processing~2026-02-03,9000000000000000  | 10,000 years                | --unit
          release,processing~01/02/2026,1                 | "01/02/2026" is ambiguous   | --date-order dmy (2026-02-01)
          release,processing~13/02/2026,1~02/13/2026,1    | row 3                       | "13/02/2026" in jobs.csv row 2
          release,processing~2026-02-30,1                 | row 2, column release       | not a real date
          due,processing~9999-12-31,1                     | row 2, column due           | leave it blank
          release,processing~2026-02-03,1h~5,1h            | row 3, column release       | --origin
          release,processing~2026-02-03,1h~46460.25,1h    | row 3, column release       | --serial-dates
          processing,delivery~8h,2026-03-03               | row 2, column delivery      | belongs in due
          processing,Due date,Due time~8h,2026-03-03,noon | row 2, column due           | not a time of day
          Job,Duration,Deadline~a,8h,soon                 | row 2, column due           | "Deadline" was taken for due
          id,processing~a,"1,234"                         | "1,234" is ambiguous        | --decimal-mark
          id;processing~a;1.234                           | "1.234" is ambiguous        | --decimal-mark
          """)
  void namesThePlaceAndTheCause(String file, String place, String cause) {
    assertRefused(file.replace('~', '\n'), place, cause);
  }

  @Test
  void refusesADamagedWorkbook() {
    assertRefused("PK\3\4", "workbook", "as CSV");
  }

  @Test
  void refusesWhatPassesALimit() {
    assertRefused("id,processing\n" + "ü".repeat(129) + ",1", "row 2", "256 bytes");
    assertRefused("processing,note\n1," + "x".repeat(40_000), "row 2", "32,767 characters");
    assertRefused("processing\n" + "1\n".repeat(FileTable.MAX_ROWS + 1), "5,000,000 rows", "Split");
  }

  private static void assertRefused(String file, String... parts) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(parts);
  }
}
