package dev.ovenbird.files;

import dev.ovenbird.text.Printable;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A habit that a whole file shares, such as its order of day and month. Each value rules out the
 * habits under which it makes no sense, so one 31/01/2026 settles every 01/02/2026.
 */
final class NotationInference<H extends Enum<H>> {

  private final String flag;
  private final Set<H> possible;
  private String evidence;
  private boolean guessed;
  private boolean stale;
  private @Nullable Cell doubt;
  private String remedy = "";

  NotationInference(Class<H> habits, @Nullable H given, String flag) {
    this.flag = flag;
    this.possible = given == null ? EnumSet.allOf(habits) : EnumSet.of(given);
    this.evidence = given == null ? "" : flag + " " + spell(given);
  }

  boolean isSettledAs(H habit) {
    return possible.size() == 1 && possible.contains(habit);
  }

  /**
   * Picks the value that the cell has under the file's habit.
   *
   * @param readings the value under each habit that allows the cell
   * @param usual the habit to assume unless the file shows another; null if none is safe
   * @return empty while the value is in doubt
   */
  <V> Optional<V> choose(Cell cell, Map<H, V> readings, @Nullable H usual) {
    if (possible.retainAll(readings.keySet())) {
      if (possible.isEmpty()) {
        throw cell.refuse("does not agree with " + evidence + ". Write all values the same way.");
      }
      evidence = Printable.quoted(cell.text()) + " in row " + cell.row();
      stale |= guessed;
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
              .map(habit -> "%s %s (%s)".formatted(flag, spell(habit), readings.get(habit)))
              .collect(Collectors.joining(" or "));
    }
    return Optional.empty();
  }

  /**
   * Ends a pass over the file.
   *
   * @return whether to read it again, because a later value settled earlier ones
   */
  boolean needsAnotherPass() {
    if (!stale && doubt != null) {
      throw doubt.refuse("is ambiguous. Settle it with " + remedy + ".");
    }
    boolean again = stale;
    stale = false;
    guessed = false;
    doubt = null;
    return again;
  }

  private static String spell(Enum<?> habit) {
    return habit.name().toLowerCase(Locale.ROOT);
  }
}
