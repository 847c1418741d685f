package dev.ovenbird.line;

import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.MachinePool;
import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.state.TentativeBatch;
import dev.ovenbird.line.state.TentativeBatchFinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns the batches that are near their start into firm assignments. */
final class Dispatcher {

  /**
   * A tick's assignments share one transaction, which must not time out. Jobs past these bounds
   * stay in the queue for the next replan.
   */
  static final int MOST_JOBS = 250_000;

  /** As {@link QueuedJob#bytes} counts them: 128 million characters. */
  private static final long MOST_BYTES = 384_000_000;

  /** Without reports, several short batches may fall within the lead. */
  private static final int MOST_OPEN_UNREPORTED = 4;

  private final Turn turn;
  private int jobsTaken;
  private long bytesTaken;

  Dispatcher(Turn turn) {
    this.turn = turn;
  }

  void dispatch(Replanner.Result plan) {
    Map<TentativeBatch, List<QueuedJob>> loads = new LinkedHashMap<>();
    due(plan.batches()).forEach(envelope -> loads.put(envelope, new ArrayList<>()));
    if (loads.isEmpty()) {
      return;
    }
    fill(loads, plan);
    loads.values().removeIf(List::isEmpty);
    loads.forEach(new BatchLifecycle(turn)::assign);
    turn.ledger()
        .plan()
        .ifPresent(
            published -> {
              var tentative = new ArrayList<>(published.batches());
              tentative.removeAll(loads.keySet());
              turn.ledger().plans().put(TableKey.ONLY, published.withBatches(tentative));
            });
  }

  /** Also asks for a replan when the next batch falls due. */
  private List<TentativeBatch> due(List<TentativeBatch> batches) {
    MachinePool floor = turn.floor();
    int mostOpen = floor.spec().reports() ? 1 : MOST_OPEN_UNREPORTED;
    Map<String, Integer> open = new HashMap<>();
    for (FirmBatch batch : floor.open()) {
      open.merge(batch.machineId(), 1, Integer::sum);
    }
    List<TentativeBatch> due = new ArrayList<>();
    for (TentativeBatch batch : batches) {
      String machineId = batch.machineId();
      if (floor.downtime(machineId).isPresent() || open.getOrDefault(machineId, 0) >= mostOpen) {
        continue;
      }
      long firmAt = batch.start() - floor.policy().lead();
      if (firmAt > turn.now()) {
        turn.agenda().replanBy(firmAt);
        break;
      }
      due.add(batch);
      open.merge(machineId, 1, Integer::sum);
    }
    return due;
  }

  /** Reads only the windows whose shortest job could be in a batch that is due. */
  private void fill(Map<TentativeBatch, List<QueuedJob>> loads, Replanner.Result plan) {
    var timetable = new TentativeBatchFinder(plan.batches());
    var windows = new ReleaseWindows(turn);
    plan.summaries().stream()
        .filter(summary -> loads.keySet().stream().anyMatch(batch -> mayFeed(summary, batch)))
        .mapToLong(Summary::window)
        .distinct()
        .forEach(
            window ->
                windows.scan(
                    window,
                    job -> {
                      if (jobsTaken >= MOST_JOBS || bytesTaken >= MOST_BYTES) {
                        return false;
                      }
                      timetable.batchOf(job).map(loads::get).ifPresent(load -> take(job, load));
                      return true;
                    }));
  }

  private static boolean mayFeed(Summary summary, TentativeBatch batch) {
    return summary.window() <= batch.start()
        && summary.level() <= batch.level()
        && summary.shortest().processing() <= batch.length();
  }

  private void take(QueuedJob job, List<QueuedJob> load) {
    load.add(job);
    jobsTaken++;
    bytesTaken += job.bytes();
  }
}
