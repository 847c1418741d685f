package dev.ovenbird.line.lifecycle;

import dev.ovenbird.line.planning.ListedMembers;
import dev.ovenbird.line.planning.Replanner;
import dev.ovenbird.line.queue.ReleaseWindows;
import dev.ovenbird.line.queue.WindowSummary;
import dev.ovenbird.line.state.FirmBatch;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.LineStatusDraft;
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

/** Turns the batches that are near their set-up into firm assignments. */
public final class Dispatcher {

  /**
   * A tick's assignments share one transaction, which must not time out. Jobs past these bounds
   * stay in the queue for the next replan.
   */
  static final int MAX_JOBS = 250_000;

  /** As {@link QueuedJob#bytes} counts them: 128 million characters. */
  private static final long MAX_BYTES = 384_000_000;

  /** Without reports, several short batches may fall within the lead. */
  private static final int MAX_OPEN_UNREPORTED = 4;

  private final LineState state;
  private final LineStatusDraft status;
  private final ReleaseWindows queue;
  private final BatchLifecycle batches;

  public Dispatcher(
      LineState state, LineStatusDraft status, ReleaseWindows queue, BatchLifecycle batches) {
    this.state = state;
    this.status = status;
    this.queue = queue;
    this.batches = batches;
  }

  /** Finds the batches that are due, with their jobs. It changes no job and no batch. */
  public Map<TentativeBatch, List<QueuedJob>> select(Replanner.Result plan, long now) {
    Map<TentativeBatch, List<QueuedJob>> members = new LinkedHashMap<>();
    due(plan.batches(), now).forEach(batch -> members.put(batch, new ArrayList<>()));
    if (members.isEmpty()) {
      return members;
    }
    if (plan.listed().isEmpty()) {
      fillByTimes(members, plan);
      members.values().removeIf(List::isEmpty);
    } else {
      fillFromLists(members, plan, now);
    }
    return members;
  }

  /** Assigns what was selected, and takes it out of the stored plan. */
  public void assign(Map<TentativeBatch, List<QueuedJob>> members, long now) {
    if (members.isEmpty()) {
      return;
    }
    members.forEach((batch, jobs) -> batches.assign(batch, jobs, now));
    queue.forgetWithdrawals();
    state
        .plan()
        .ifPresent(
            published -> {
              var tentative = new ArrayList<>(published.batches());
              tentative.removeAll(members.keySet());
              state.plans().put(TableKey.ONLY, published.withBatches(tentative));
            });
  }

  /** Also asks for a replan when the next batch falls due. */
  private List<TentativeBatch> due(List<TentativeBatch> planned, long now) {
    MachinePool pool = state.pool();
    int maxOpen = pool.spec().reports() ? 1 : MAX_OPEN_UNREPORTED;
    Map<String, Integer> open = new HashMap<>();
    for (FirmBatch batch : pool.openBatches()) {
      // Nobody knows whether an interrupted batch has left its machine.
      open.merge(batch.machineId(), batch.interrupted() ? maxOpen : 1, Integer::sum);
    }
    List<TentativeBatch> due = new ArrayList<>();
    for (TentativeBatch batch : planned) {
      String machineId = batch.machineId();
      if (pool.downNotice(machineId).isPresent() || open.getOrDefault(machineId, 0) >= maxOpen) {
        continue;
      }
      long firmAt = batch.setupStart() - pool.policy().lead();
      if (firmAt > now) {
        status.replanBy(firmAt);
        continue;
      }
      due.add(batch);
      open.merge(machineId, 1, Integer::sum);
    }
    return due;
  }

  private void fillFromLists(
      Map<TentativeBatch, List<QueuedJob>> members, Replanner.Result plan, long now) {
    var listed = new ListedMembers(state.pool(), queue, plan, now);
    var added = new Amount();
    members.replaceAll(
        (batch, unused) ->
            listed.of(
                batch,
                job -> {
                  added.add(job);
                  return !added.atLimit();
                }));
    listed.check(members);
  }

  /** Reads only the windows whose shortest job could be in a batch that is due. */
  private void fillByTimes(Map<TentativeBatch, List<QueuedJob>> members, Replanner.Result plan) {
    var finder = new TentativeBatchFinder(plan.batches());
    long[] windows =
        plan.summaries().stream()
            .filter(
                summary ->
                    members.keySet().stream().anyMatch(batch -> mayHaveJobFor(summary, batch)))
            .mapToLong(WindowSummary::window)
            .distinct()
            .toArray();
    var taken = new Amount();
    for (long window : windows) {
      queue.scan(
          window,
          job -> {
            if (taken.atLimit()) {
              return false;
            }
            finder
                .batchOf(job)
                .map(members::get)
                .ifPresent(
                    jobs -> {
                      jobs.add(job);
                      taken.add(job);
                    });
            return true;
          });
    }
  }

  private static boolean mayHaveJobFor(WindowSummary summary, TentativeBatch batch) {
    return summary.window() <= batch.start()
        && summary.level() <= batch.level()
        && summary.shortest().processing() <= batch.length();
  }

  /** How much one tick has put into batches so far. */
  private static final class Amount {
    private int jobs;
    private long bytes;

    void add(QueuedJob job) {
      jobs++;
      bytes += job.bytes();
    }

    boolean atLimit() {
      return jobs >= MAX_JOBS || bytes >= MAX_BYTES;
    }
  }
}
