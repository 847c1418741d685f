package dev.ovenbird.files.table;

import dev.ovenbird.text.Durations;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One heading, taken apart so that {@code Processing time (h)}, {@code processing_time_hours} and
 * {@code Processing Time in Hours} all have one name.
 *
 * @param text as the file has it
 * @param name its letters and digits in lower case, without a unit of time
 * @param timeUnit the unit of time that it gives
 * @param measure what else it seems to count, such as {@code kg}; empty if nothing
 */
public record Heading(String text, String name, Optional<Duration> timeUnit, String measure) {

  /** Which part of a timestamp a heading's last word announces. */
  enum Part {
    WHOLE,
    DATE,
    TIME_OF_DAY
  }

  private static final Set<String> MEASURES =
      Set.of("kg", "t", "g", "lb", "lbs", "l", "m2", "m3", "pcs", "pieces", "boards", "stk");
  private static final Set<String> BEFORE_A_UNIT = Set.of("in", "decimal", "en");
  private static final Set<String> CLOCK_FIELDS = Set.of("h", "hh", "m", "mm", "min", "ss", "sec");
  private static final List<String> WHOLE_ENDINGS = List.of("datetime", "timestamp");
  private static final List<String> DATE_ENDINGS = List.of("date", "datum");
  private static final List<String> TIME_ENDINGS = List.of("timeofday", "time", "uhrzeit", "zeit");

  /** The words in which the heading of a time may end. */
  static final List<String> TIME_COLUMN_ENDINGS =
      Stream.of(WHOLE_ENDINGS, DATE_ENDINGS, TIME_ENDINGS).flatMap(List::stream).toList();

  static Heading of(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC);
    List<String> words = Words.of(plain);
    int bracket = Math.max(plain.lastIndexOf('('), plain.lastIndexOf('['));
    List<String> inBrackets = bracket > 0 ? Words.of(plain.substring(bracket)) : List.of();
    if (words.isEmpty()) {
      return new Heading(text, "", Optional.empty(), "");
    }
    if (inBrackets.stream().anyMatch(word -> word.matches("yy(yy)?|jj(jj)?"))) {
      // A pattern such as (dd.mm.yyyy) only shows how dates are written.
      String name = String.join("", words.subList(0, words.size() - inBrackets.size()));
      return new Heading(text, name, Optional.empty(), "");
    }
    int end = words.size() - 1;
    String last = words.get(end);
    Optional<Duration> unit = Durations.unit(last);
    if (inBrackets.size() > 1 && plain.indexOf(':') > 0 && CLOCK_FIELDS.containsAll(inBrackets)) {
      // A pattern such as (mm:ss) counts its first field.
      end = words.size() - inBrackets.size();
      unit = Durations.unit(inBrackets.get(0).substring(0, 1));
    } else if (inBrackets.isEmpty() && (last.equals("day") || last.equals("week"))) {
      // In "due day" or "release week" the last word says what the column is, not its unit.
      unit = Optional.empty();
    }
    if (unit.isPresent()) {
      while (end > 1 && BEFORE_A_UNIT.contains(words.get(end - 1))) {
        end--;
      }
      // A heading that is only a unit, such as "Hours", keeps it as its name too.
      return new Heading(text, String.join("", words.subList(0, Math.max(1, end))), unit, "");
    }
    String measure =
        inBrackets.isEmpty() && end > 0 && isMeasure(last) ? last : String.join("", inBrackets);
    return new Heading(text, String.join("", words), unit, measure);
  }

  /** Whether this heading could be that of a column of the given kind with the given name. */
  boolean matches(String columnName, Column.Kind kind) {
    return switch (kind) {
      // "Days" is a unit, but as a whole heading it is also a name.
      case TEXT ->
          name.equals(columnName) && (timeUnit.isEmpty() || Durations.unit(name).isPresent());
      case NUMBER ->
          timeUnit.isEmpty()
              && name.startsWith(columnName)
              && List.of("", measure, "in" + measure).contains(name.substring(columnName.length()));
      case DURATION, TIME -> name.equals(columnName);
    };
  }

  Part part() {
    if (!ending(WHOLE_ENDINGS).isEmpty()) {
      return Part.WHOLE;
    }
    return !ending(DATE_ENDINGS).isEmpty()
        ? Part.DATE
        : ending(TIME_ENDINGS).isEmpty() ? Part.WHOLE : Part.TIME_OF_DAY;
  }

  /** The name that {@code Due date} and {@code Due time} share. */
  public String stem() {
    String ending =
        switch (part()) {
          case WHOLE -> ending(WHOLE_ENDINGS);
          case DATE -> ending(DATE_ENDINGS);
          case TIME_OF_DAY -> ending(TIME_ENDINGS);
        };
    return name.substring(0, name.length() - ending.length());
  }

  private String ending(List<String> endings) {
    for (String ending : endings) {
      if (name.endsWith(ending)) {
        return ending;
      }
    }
    return "";
  }

  static boolean isMeasure(String word) {
    return MEASURES.contains(word);
  }
}
