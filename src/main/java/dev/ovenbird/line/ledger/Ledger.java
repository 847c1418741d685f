package dev.ovenbird.line.ledger;

import java.util.Optional;
import java.util.function.Consumer;

/** Everything that one line remembers. A map backs it in a simulation, a state store in service. */
public record Ledger(
    Table<Floor> floors,
    Table<Agenda> agendas,
    Table<LinePlan> plans,
    Table<JobRecord> jobs,
    Table<Waiting> queue,
    Table<FirmBatch> closedBatches,
    Table<Load> loads,
    Table<Finished> finished) {

  /** Hands out the table for each kind of record. */
  public interface Storage {
    <V> Table<V> table(Class<V> kind);
  }

  public static Ledger in(Storage storage) {
    return new Ledger(
        storage.table(Floor.class),
        storage.table(Agenda.class),
        storage.table(LinePlan.class),
        storage.table(JobRecord.class),
        storage.table(Waiting.class),
        storage.table(FirmBatch.class),
        storage.table(Load.class),
        storage.table(Finished.class));
  }

  public Floor floor() {
    return floors.get(Place.ONLY).orElse(Floor.EMPTY);
  }

  public Agenda agenda() {
    return agendas.get(Place.ONLY).orElse(Agenda.EMPTY);
  }

  public Optional<LinePlan> plan() {
    return plans.get(Place.ONLY);
  }

  public Optional<JobRecord> job(String jobId) {
    return jobs.get(Place.named(jobId));
  }

  /** An open batch, or a closed one that is still remembered. */
  public Optional<FirmBatch> batch(String batchId) {
    return floor().open().stream()
        .filter(batch -> batch.id().equals(batchId))
        .findFirst()
        .or(() -> closedBatches.get(Place.named(batchId)));
  }

  /** One part of a batch's load. Parts count from 1. */
  public Load load(FirmBatch batch, int part) {
    return loads.get(Load.place(batch.id(), part)).orElseThrow();
  }

  /** Visits the jobs that a batch was assigned, as they stand now, but for any forgotten since. */
  public void forEachJobOf(FirmBatch batch, Consumer<JobRecord> action) {
    for (int part = 1; part <= batch.parts(); part++) {
      load(batch, part).jobIds().forEach(jobId -> job(jobId).ifPresent(action));
    }
  }

  public void save(Floor floor) {
    floors.put(Place.ONLY, floor);
  }
}
