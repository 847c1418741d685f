package dev.ovenbird.line.ledger;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Speaks for all jobs of one level in one window, so that a replan need not read them.
 *
 * @param frontier covers every job, dated or not
 * @param shortest the job likeliest to fill a gap
 * @param grain the width of a cell once the frontier is rounded; 1 while it is exact
 * @param stale a job named here has left, so the summary must be rebuilt before it is used
 */
public record Summary(
    long window, List<Cell> frontier, Waiting shortest, long grain, boolean stale) {

  /** Bounds the cost of an arrival, also where no job covers another. */
  public static final int MOST_CELLS = 128;

  /**
   * A point of the frontier.
   *
   * @param job a real job, for the lower bound
   * @param standIn where the cell holds jobs that {@code job} does not cover, one that covers all
   */
  public record Cell(Waiting job, Optional<Waiting> standIn) {

    public Waiting cover() {
      return standIn.orElse(job);
    }

    private Cell merge(Cell other) {
      Waiting longest = other.job.processing() > job.processing() ? other.job : job;
      Waiting urgent = other.cover().deadline() < cover().deadline() ? other.cover() : cover();
      var both =
          new Waiting(
              longest.id(),
              Math.max(cover().release(), other.cover().release()),
              longest.processing(),
              urgent.delivery(),
              longest.level(),
              urgent.due(),
              longest.bytes());
      return new Cell(longest, longest.covers(both) ? Optional.empty() : Optional.of(both));
    }
  }

  private record Square(boolean dated, long release, long deadline) {}

  public Summary {
    frontier = List.copyOf(frontier);
  }

  public static Summary of(long window, Waiting job) {
    return new Summary(window, List.of(new Cell(job, Optional.empty())), job, 1, false);
  }

  public static Place place(long window, int level) {
    return new Place(window, Integer.toString(level));
  }

  public Place place() {
    return place(window, level());
  }

  public int level() {
    return shortest.level();
  }

  public boolean rounded() {
    return grain > 1;
  }

  /** Takes in a job, unless the summary already speaks for it. */
  public Optional<Summary> plus(Waiting job) {
    boolean shorter = job.processing() < shortest.processing();
    Waiting nextShortest = shorter ? job : shortest;
    for (Cell cell : frontier) {
      if (cell.cover().covers(job)) {
        return shorter
            ? Optional.of(new Summary(window, frontier, job, grain, stale))
            : Optional.empty();
      }
    }
    List<Cell> cells = new ArrayList<>(frontier);
    cells.removeIf(cell -> job.covers(cell.cover()));
    cells.add(new Cell(job, Optional.empty()));
    long nextGrain = grain;
    if (rounded()) {
      cells = round(cells, nextGrain);
    }
    while (cells.size() > MOST_CELLS) {
      nextGrain *= 2;
      cells = round(cells, nextGrain);
    }
    return Optional.of(new Summary(window, cells, nextShortest, nextGrain, stale));
  }

  /** Lets a job go, unless the summary holds without it. */
  public Optional<Summary> minus(String jobId) {
    boolean goesStale =
        !stale
            && (shortest.id().equals(jobId)
                || frontier.stream().anyMatch(cell -> cell.job().id().equals(jobId)));
    return goesStale
        ? Optional.of(new Summary(window, frontier, shortest, grain, true))
        : Optional.empty();
  }

  private static List<Cell> round(List<Cell> cells, long grain) {
    Map<Square, Cell> squares = new LinkedHashMap<>();
    for (Cell cell : cells) {
      Waiting cover = cell.cover();
      var square =
          new Square(
              cover.due().isPresent(),
              Math.floorDiv(cover.release(), grain),
              Math.floorDiv(cover.deadline(), grain));
      squares.merge(square, cell, Cell::merge);
    }
    return new ArrayList<>(squares.values());
  }
}
