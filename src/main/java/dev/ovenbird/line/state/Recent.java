package dev.ovenbird.line.state;

import java.util.ArrayList;
import java.util.List;

/** Keeps a stored list from growing without end. */
final class Recent {

  private Recent() {}

  /** The list with one more item at its end, less its oldest if there are over {@code max}. */
  static <T> List<T> append(List<T> items, T item, int max) {
    List<T> recent =
        new ArrayList<>(items.subList(Math.max(0, items.size() + 1 - max), items.size()));
    recent.add(item);
    return recent;
  }
}
