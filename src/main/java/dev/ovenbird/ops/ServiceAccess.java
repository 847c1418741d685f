package dev.ovenbird.ops;

import dev.ovenbird.line.view.LineView;
import dev.ovenbird.stream.Health;
import dev.ovenbird.stream.lag.TopicLag;
import dev.ovenbird.stream.query.Lines;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The running service, as far as this package looks into it. */
record ServiceAccess(
    Supplier<Health> health,
    Lines lines,
    InstantSource clock,
    Supplier<Optional<List<TopicLag>>> lag) {

  /** This instance's lines, less those that are undefined or retired and have no work left. */
  List<LineView> activeLines() {
    return lines.local().stream()
        .filter(
            line ->
                line.pool().defined() || line.waiting() > 0 || !line.pool().openBatches().isEmpty())
        .toList();
  }
}
