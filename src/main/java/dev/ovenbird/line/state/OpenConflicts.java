package dev.ovenbird.line.state;

import java.util.List;
import java.util.function.Predicate;

/** The conflicts of a line that nobody has resolved, the oldest first. */
public record OpenConflicts(List<Conflict> all) {

  public static final OpenConflicts NONE = new OpenConflicts(List.of());

  /** Beyond this the oldest make way. The rejections topic still has them. */
  private static final int MAX_OPEN = 100;

  public OpenConflicts {
    all = List.copyOf(all);
  }

  /** A batch has one conflict of each kind, so a new one replaces its like. */
  public OpenConflicts with(Conflict conflict) {
    List<Conflict> others =
        without(each -> each.kind() == conflict.kind() && each.batchId().equals(conflict.batchId()))
            .all;
    return new OpenConflicts(Recent.append(others, conflict, MAX_OPEN));
  }

  public OpenConflicts without(Predicate<Conflict> closed) {
    return new OpenConflicts(all.stream().filter(closed.negate()).toList());
  }
}
