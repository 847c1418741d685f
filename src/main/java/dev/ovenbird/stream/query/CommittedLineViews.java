package dev.ovenbird.stream.query;

import dev.ovenbird.line.view.LineView;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * The partitions that this instance runs, and their lines as last committed. The stores run ahead
 * of the commit, and a controller must never be shown an assignment that is then aborted.
 */
public final class CommittedLineViews {

  /** A partition's processor. It is only ever called on its own stream thread. */
  public interface Partition {
    /** The lines that have changed since the last call. */
    List<LineView> takeChanges();
  }

  /** A line, and the partition whose stores have the rest of it. */
  record Placed(int partition, LineView view) {}

  private record Holding(int number, Thread thread, Map<String, LineView> lines) {

    void update(Partition partition) {
      for (LineView view : partition.takeChanges()) {
        if (view.erased()) {
          lines.remove(view.lineId());
        } else {
          lines.put(view.lineId(), view);
        }
      }
    }
  }

  private final Map<Partition, Holding> holdings = new ConcurrentHashMap<>();

  /** A partition that has just been restored holds nothing uncommitted. */
  public void take(int number, Partition partition) {
    var holding = new Holding(number, Thread.currentThread(), new ConcurrentHashMap<>());
    holding.update(partition);
    holdings.put(partition, holding);
  }

  public void release(Partition partition) {
    holdings.remove(partition);
  }

  /** Call on a stream thread that has just committed: one transaction covers all its tasks. */
  public void committed() {
    holdings.forEach(
        (partition, holding) -> {
          if (holding.thread().equals(Thread.currentThread())) {
            holding.update(partition);
          }
        });
  }

  public Set<Integer> partitions() {
    return holdings.values().stream().map(Holding::number).collect(Collectors.toSet());
  }

  public List<LineView> lines() {
    return holdings.values().stream().flatMap(each -> each.lines().values().stream()).toList();
  }

  Optional<Placed> line(String lineId) {
    for (Holding holding : holdings.values()) {
      LineView view = holding.lines().get(lineId);
      if (view != null) {
        return Optional.of(new Placed(holding.number(), view));
      }
    }
    return Optional.empty();
  }
}
