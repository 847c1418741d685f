package dev.ovenbird.text;

import java.util.Collection;
import java.util.List;

/** Counts and lists as a sentence has them. */
public final class Wording {

  private Wording() {}

  /** Such as {@code 1 job} or {@code 1,200 batches}. */
  public static String count(long number, String noun) {
    return "%,d %s%s".formatted(number, noun, number == 1 ? "" : noun.endsWith("h") ? "es" : "s");
  }

  /** Such as {@code a, b and c}. */
  public static String list(Collection<?> items) {
    return join(items, " and ");
  }

  /** Such as {@code a, b or c}. */
  public static String alternatives(Collection<?> items) {
    return join(items, " or ");
  }

  private static String join(Collection<?> items, String beforeLast) {
    List<String> texts = items.stream().map(String::valueOf).toList();
    int last = texts.size() - 1;
    return last <= 0
        ? String.join("", texts)
        : String.join(", ", texts.subList(0, last)) + beforeLast + texts.get(last);
  }
}
