package dev.ovenbird.config;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;

/** Finds the name that a mistyped one was meant to be. */
final class Spelling {
  private static final int MAX_TYPOS = 3;

  private Spelling() {}

  /** Empty unless another name differs from it in only a few letters. */
  static Optional<String> nearest(String name, Set<String> known) {
    int allowed = Math.min(MAX_TYPOS, name.length() / 4);
    return known.stream()
        .filter(other -> !other.equals(name) && editDistance(name, other) <= allowed)
        .min(
            Comparator.<String>comparingInt(other -> editDistance(name, other))
                .thenComparing(Comparator.naturalOrder()));
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
