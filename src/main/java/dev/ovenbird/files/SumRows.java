package dev.ovenbird.files;

import dev.ovenbird.files.table.Cell;
import dev.ovenbird.files.table.Column;
import dev.ovenbird.files.table.Header;
import dev.ovenbird.files.table.Heading;
import dev.ovenbird.files.table.Notices;
import dev.ovenbird.files.table.Row;
import dev.ovenbird.files.time.TimeParser;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Tells totals and subtotals from jobs. A row shows itself as a sum in three ways: by its label, by
 * having no release and no due date, and by a processing time that adds up those above it. One of
 * them may be chance, so it takes two to skip a row, and a doubtful row is kept with a warning.
 */
final class SumRows {

  /** What a row's label says. */
  private enum Label {
    NONE,
    /** Such as "Total week 10", which could also be a job's name. */
    MENTIONS_A_SUM,
    ONLY_A_SUM
  }

  private static final Set<String> SUM_WORDS =
      Set.of(
          "total",
          "totals",
          "subtotal",
          "subtotals",
          "sum",
          "summe",
          "zwischensumme",
          "gesamt",
          "gesamtsumme",
          "ergebnis",
          "gesamtergebnis",
          "totaal",
          "totale",
          "somme",
          "suma",
          "合計",
          "合计",
          "小計",
          "小计",
          "σ",
          "итого",
          "average",
          "mittelwert");
  private static final Set<String> QUALIFIERS = Set.of("grand", "sub", "sous", "overall");

  /** Every word of {@link #SUM_WORDS} in Latin letters has one of these. Most ids have none. */
  private static final List<String> QUICK_SIGNS =
      List.of("tot", "sum", "somm", "gesamt", "ergebnis", "average", "mittel");

  /** A sum of rounded values differs a little from the rounded sum. */
  private static final double ROUNDING_SHARE = 0.01;

  private static final int MAX_WARNINGS = 5;

  private final TimeParser processing;
  private final Notices notices;
  private final List<Column> timeColumns;
  private final Sum all = new Sum();
  private Sum sinceLastSum = new Sum();
  private boolean everyJobHasId;
  private boolean everyJobHasRelease;
  private int warnings;

  SumRows(Header header, TimeParser processing, Notices notices) {
    this.processing = processing;
    this.notices = notices;
    this.timeColumns = Stream.of(Columns.RELEASE, Columns.DUE).filter(header::has).toList();
    this.everyJobHasId = header.has(Columns.ID);
    this.everyJobHasRelease = header.has(Columns.RELEASE);
  }

  /** For the other tables, which have nothing that adds up: a row's label alone decides. */
  static boolean skipsByLabel(Row row, Column labels, Notices notices) {
    boolean sum =
        label(row.get(labels).text()) == Label.ONLY_A_SUM
            || label(row.raw().text(row.raw().firstFilled())) == Label.ONLY_A_SUM;
    if (sum) {
      notices.warn(skipped(row));
    }
    return sum;
  }

  /** Whether the row is a sum. If it is not, its processing time must be passed to {@link #add}. */
  boolean skips(Row row) {
    Cell id = row.get(Columns.ID);
    String first = row.raw().text(row.raw().firstFilled());
    Label label = label(id.isBlank() ? first : id.text());
    label = label == Label.NONE && !id.isBlank() && !first.equals(id.text()) ? label(first) : label;
    boolean lacksId = everyJobHasId && id.isBlank();
    boolean lacksRelease = everyJobHasRelease && row.get(Columns.RELEASE).isBlank();
    if (label == Label.NONE && !lacksId && !lacksRelease) {
      return false;
    }
    boolean hasTimes = timeColumns.stream().anyMatch(column -> !row.get(column).isBlank());
    boolean lacksTimes = !hasTimes && !timeColumns.isEmpty();
    Optional<Duration> value = processing.peek(row.get(Columns.PROCESSING));
    boolean sum =
        switch (label) {
          case ONLY_A_SUM -> lacksTimes || value.isEmpty() || addsUp(value, 1);
          case MENTIONS_A_SUM ->
              !hasTimes && (addsUp(value, lacksTimes ? 1 : 2) || (lacksTimes && value.isEmpty()));
          case NONE -> (lacksId || lacksTimes) && addsUp(value, 2);
        };
    if (sum) {
      warn(skipped(row));
      sinceLastSum = new Sum();
      return true;
    }
    if (label == Label.ONLY_A_SUM || (label == Label.MENTIONS_A_SUM && lacksTimes)) {
      warn(row.place() + " looks like a total, but does not add up, so it was read as a job.");
    }
    everyJobHasId &= !lacksId;
    everyJobHasRelease &= !lacksRelease;
    return false;
  }

  void add(Duration processingTime) {
    all.add(processingTime);
    sinceLastSum.add(processingTime);
  }

  private boolean addsUp(Optional<Duration> value, int leastRows) {
    return value.filter(it -> all.is(it, leastRows) || sinceLastSum.is(it, leastRows)).isPresent();
  }

  private void warn(String text) {
    if (++warnings <= MAX_WARNINGS) {
      notices.warn(text + (warnings == MAX_WARNINGS ? " Further such rows are not listed." : ""));
    }
  }

  private static String skipped(Row row) {
    return row.place() + " is a row of totals, and was skipped.";
  }

  private static Label label(String text) {
    if (!mayMentionASum(text)) {
      return Label.NONE;
    }
    List<String> words = Heading.words(text);
    if (words.stream().noneMatch(SUM_WORDS::contains)) {
      return Label.NONE;
    }
    return words.stream().allMatch(word -> SUM_WORDS.contains(word) || QUALIFIERS.contains(word))
        ? Label.ONLY_A_SUM
        : Label.MENTIONS_A_SUM;
  }

  private static boolean mayMentionASum(String text) {
    int letters = 0;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return true;
      }
      letters += text.charAt(i) >= 'A' ? 1 : 0;
    }
    return letters >= "sum".length()
        && QUICK_SIGNS.stream().anyMatch(text.toLowerCase(Locale.ROOT)::contains);
  }

  private static final class Sum {
    private double seconds;
    private int rows;

    void add(Duration value) {
      seconds += seconds(value);
      rows++;
    }

    boolean is(Duration value, int leastRows) {
      return rows >= leastRows && Math.abs(seconds(value) - seconds) <= seconds * ROUNDING_SHARE;
    }

    private static double seconds(Duration value) {
      return (double) value.toSeconds() + value.toNanosPart() / 1e9;
    }
  }
}
