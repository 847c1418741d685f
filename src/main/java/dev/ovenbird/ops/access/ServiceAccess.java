package dev.ovenbird.ops.access;

import dev.ovenbird.line.view.LineView;
import dev.ovenbird.stream.Health;
import dev.ovenbird.stream.lag.TopicLag;
import dev.ovenbird.stream.query.Lines;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The running service's health, lines, clock and lag. */
public record ServiceAccess(
    Supplier<Health> health,
    Lines lines,
    InstantSource clock,
    Supplier<Optional<List<TopicLag>>> lag) {

  /** This instance's lines, less those that are undefined or retired and have nothing open. */
  public List<LineView> activeLines() {
    return lines.local().stream().filter(ServiceAccess::isActive).toList();
  }

  /** The others. A mistyped line id is one of them, with its rejections. */
  public List<LineView> inactiveLines() {
    return lines.local().stream().filter(line -> !isActive(line)).toList();
  }

  private static boolean isActive(LineView line) {
    return line.pool().defined()
        || line.waiting() > 0
        || !line.pool().openBatches().isEmpty()
        || !line.conflicts().isEmpty();
  }
}
