package dev.ovenbird.files.table;

import dev.ovenbird.text.Printable;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A notation that a whole file shares, such as its order of day and month. Each value rules out the
 * notations under which it makes no sense, so one 31/01/2026 settles every 01/02/2026.
 */
public final class NotationInference<N extends Enum<N>> {

  private final String flag;
  private final Set<N> possible;
  private String settledBy;

  /** Whether this pass has returned a value that the notation did not yet settle. */
  private boolean guessed;

  /** Whether the notation narrowed after such a value, which may therefore be wrong. */
  private boolean settledLate;

  private @Nullable Cell doubt;
  private String remedy = "";

  public NotationInference(Class<N> notations, @Nullable N given, String flag) {
    this.flag = flag;
    this.possible = given == null ? EnumSet.allOf(notations) : EnumSet.of(given);
    this.settledBy = given == null ? "" : flag + " " + spell(given);
  }

  public boolean isSettledAs(N notation) {
    return possible.size() == 1 && possible.contains(notation);
  }

  /**
   * Picks the value that the cell has under the file's notation.
   *
   * @param readings the value under each notation that allows the cell
   * @param usual the notation to assume unless the file shows another; null if none is safe
   * @return empty while the value is in doubt
   */
  public <V> Optional<V> choose(Cell cell, Map<N, V> readings, @Nullable N usual) {
    if (possible.retainAll(readings.keySet())) {
      if (possible.isEmpty()) {
        throw cell.refuse("does not agree with " + settledBy + ". Write all values the same way.");
      }
      settledBy = Printable.quoted(cell.text()) + " in " + cell.place();
      settledLate |= guessed;
    }
    Set<V> values = possible.stream().map(readings::get).collect(Collectors.toSet());
    if (values.size() == 1) {
      return Optional.of(values.iterator().next());
    }
    guessed = true;
    if (usual != null && possible.contains(usual)) {
      return Optional.ofNullable(readings.get(usual));
    }
    if (doubt == null) {
      doubt = cell;
      remedy =
          possible.stream()
              .map(
                  notation -> "%s %s (%s)".formatted(flag, spell(notation), readings.get(notation)))
              .collect(Collectors.joining(" or "));
    }
    return Optional.empty();
  }

  /**
   * Ends a pass over the file.
   *
   * @return whether to read it again, because a later value settled earlier ones
   */
  public boolean needsAnotherPass() {
    if (!settledLate && doubt != null) {
      throw doubt.refuse("is ambiguous. Settle it with " + remedy + ".");
    }
    boolean again = settledLate;
    settledLate = false;
    guessed = false;
    doubt = null;
    return again;
  }

  private static String spell(Enum<?> notation) {
    return notation.name().toLowerCase(Locale.ROOT);
  }
}
