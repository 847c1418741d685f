package dev.ovenbird.stream.stored;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The small steps that the mappings share. */
final class Conversions {

  private Conversions() {}

  static @Nullable Long orNull(OptionalLong number) {
    return number.isPresent() ? number.getAsLong() : null;
  }

  static OptionalLong optional(@Nullable Long number) {
    return number == null ? OptionalLong.empty() : OptionalLong.of(number);
  }

  /** A loop and no stream, since this runs for every input. */
  static <A, B> List<B> each(List<A> items, Function<A, B> convert) {
    List<B> converted = new ArrayList<>(items.size());
    for (A item : items) {
      converted.add(convert.apply(item));
    }
    return converted;
  }

  static <A, B> Map<String, B> eachValue(Map<String, A> entries, Function<A, B> convert) {
    Map<String, B> converted = new HashMap<>();
    entries.forEach((key, value) -> converted.put(key, convert.apply(value)));
    return converted;
  }

  /** So that equal sets give equal bytes. */
  static List<String> sorted(Set<String> texts) {
    return texts.stream().sorted().toList();
  }
}
