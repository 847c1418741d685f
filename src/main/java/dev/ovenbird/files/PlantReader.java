package dev.ovenbird.files;

import dev.ovenbird.files.table.BadColumnException;
import dev.ovenbird.files.table.Header;
import dev.ovenbird.files.table.HeaderFinder;
import dev.ovenbird.files.table.Layout;
import dev.ovenbird.files.table.Notices;
import dev.ovenbird.files.table.Table;
import dev.ovenbird.files.table.TableSource;
import dev.ovenbird.files.time.PlantTimes;
import dev.ovenbird.text.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads a plant's tables as often as it takes. Once is usual. It takes another pass when a late
 * value shows how earlier ones were meant, as 31/01/2026 does for 01/02/2026, or when a column that
 * was only tried turns out to be unreadable.
 */
final class PlantReader {

  /** What is read. */
  enum Scope {
    BASIC_JOBS,
    MACHINES,
    EVERYTHING
  }

  private final PlantFiles files;
  private final Scope scope;

  PlantReader(PlantFiles files, Scope scope) {
    this.files = files;
    this.scope = scope;
  }

  Plant read() {
    if (scope != Scope.BASIC_JOBS && !files.hasMachines()) {
      throw new BadInputException(
          "%s has no table of machines. Add one, or give --machines.".formatted(files.name()));
    }
    if (scope == Scope.MACHINES) {
      return readUntilSettled(Optional.empty(), new Notices(), unitOfUnreadJobs());
    }
    TableSource source =
        files
            .source(Columns.JOBS_TABLE)
            .orElseThrow(
                () ->
                    new BadInputException(
                        files.name()
                            + " is a folder without a jobs.csv. Add one, or name a file."));
    JobColumnChoice columns = new JobColumnChoice(files, source, scope == Scope.BASIC_JOBS);
    while (true) {
      try {
        Table jobs = columns.open();
        Notices notices = new Notices();
        source.warnings().forEach(notices::warn);
        columns.explain(jobs, notices);
        return readUntilSettled(Optional.of(jobs), notices, processingUnit(jobs.header()));
      } catch (BadColumnException failure) {
        columns.leaveOutOrThrow(failure);
      }
    }
  }

  private Plant readUntilSettled(
      Optional<Table> jobs, Notices soFar, Optional<Duration> processingUnit) {
    PlantTables tables = scope == Scope.BASIC_JOBS ? PlantTables.NONE : PlantTables.open(files);
    files.warnings().forEach(soFar::warn);
    tables.warnings().forEach(soFar::warn);
    List<Table> all = new ArrayList<>(tables.all());
    jobs.ifPresent(all::add);
    all.forEach(Table::checkSize);
    var dates = new PlantTimes.DateNotation(files.options().times());
    while (true) {
      Notices notices = soFar.copy();
      var times = new PlantTimes(files.options().times(), dates, processingUnit, notices);
      PlantPass pass = new PlantPass(files, jobs, tables, times, notices);
      boolean again = dates.needsAnotherPass();
      for (Table table : all) {
        again |= table.numbers().needsAnotherPass();
      }
      if (!again) {
        return pass.finish();
      }
    }
  }

  /** The other tables' plain numbers must mean the same whether or not the jobs are read. */
  private Optional<Duration> unitOfUnreadJobs() {
    Layout layout = Columns.JOBS_TABLE;
    try {
      return files
          .source(layout)
          .map(source -> new HeaderFinder(source, layout, files.choices(layout)).table(null))
          .flatMap(table -> processingUnit(table.header()));
    } catch (BadInputException noReadableJobs) {
      return Optional.empty();
    }
  }

  private static Optional<Duration> processingUnit(Header header) {
    return header.match(Columns.PROCESSING).flatMap(Header.Match::unit);
  }
}
