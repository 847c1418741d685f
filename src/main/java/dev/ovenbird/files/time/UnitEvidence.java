package dev.ovenbird.files.time;

import dev.ovenbird.files.table.Cell;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Which of a column's values showed their unit and which did not, for {@link UnitCheck}. */
final class UnitEvidence {

  private static final long MINUTE = 60;

  private @Nullable Cell firstWithoutUnit;
  private int withoutUnit;
  private int withoutUnitUnderAMinute;
  private boolean anyWithUnit;
  private boolean anySpelled;
  private boolean finerThanMinutes;

  /** A plain number for which neither its heading nor a flag gives a unit. Zero needs none. */
  void sawWithoutUnit(Cell cell, Duration asRead) {
    if (!asRead.isZero()) {
      firstWithoutUnit = firstWithoutUnit == null ? cell : firstWithoutUnit;
      withoutUnit++;
      withoutUnitUnderAMinute += asRead.toSeconds() < MINUTE ? 1 : 0;
    }
  }

  /** A timestamp, counted from the epoch, or a number whose unit was given. */
  void sawWithUnit(Duration value) {
    anyWithUnit = true;
    finerThanMinutes |= value.toSeconds() % MINUTE != 0 || value.toNanosPart() != 0;
  }

  /** A duration that carries its unit, as 90m does. */
  void sawSpelled(Duration value) {
    anySpelled = true;
    sawWithUnit(value);
  }

  Optional<Cell> firstWithoutUnit() {
    return Optional.ofNullable(firstWithoutUnit);
  }

  boolean mostWithoutUnitAreUnderAMinute() {
    return withoutUnitUnderAMinute > withoutUnit / 2;
  }

  boolean anyWithUnit() {
    return anyWithUnit;
  }

  boolean anySpelled() {
    return anySpelled;
  }

  boolean finerThanMinutes() {
    return finerThanMinutes;
  }
}
