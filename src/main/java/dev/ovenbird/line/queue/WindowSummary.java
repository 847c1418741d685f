package dev.ovenbird.line.queue;

import dev.ovenbird.line.state.QueuedJob;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The few jobs that a replan needs of all those of one level in one window. A job that another
 * {@linkplain QueuedJob#covers covers} needs no planning of its own. The rest form the frontier. If
 * that grows too large, it is rounded: neighbours merge into one cell, with a made-up stand-in that
 * covers them all.
 */
public final class WindowSummary {

  /** Bounds the cost of an arrival, also where no job covers another. */
  static final int MAX_CELLS = 128;

  /** Well below the limit, or every other arrival would round again. */
  private static final int MAX_CELLS_AFTER_ROUNDING = MAX_CELLS * 3 / 4;

  /**
   * A point of the frontier.
   *
   * @param job a real job, for the lower bound
   * @param standIn covers every job of the cell; the real job itself until the cell is merged
   */
  public record Cell(QueuedJob job, QueuedJob standIn) {

    private Cell merge(Cell other) {
      QueuedJob longest = other.job.processing() > job.processing() ? other.job : job;
      QueuedJob urgent = other.standIn.deadline() < standIn.deadline() ? other.standIn : standIn;
      return new Cell(
          longest,
          new QueuedJob(
              longest.id(),
              longest.window(),
              Math.max(standIn.release(), other.standIn.release()),
              longest.processing(),
              urgent.delivery(),
              longest.level(),
              urgent.due(),
              longest.bytes()));
    }
  }

  private record Square(boolean dated, long release, long deadline) {}

  private List<Cell> frontier = new ArrayList<>(1);
  private QueuedJob shortest;
  private long jobs = 1;

  /** The width of a cell once the frontier is rounded. */
  private long grain = 1;

  WindowSummary(QueuedJob first) {
    frontier.add(new Cell(first, first));
    shortest = first;
  }

  /** Covers every job, dated or not. */
  public List<Cell> frontier() {
    return frontier;
  }

  /** The job likeliest to fill a gap. */
  public QueuedJob shortest() {
    return shortest;
  }

  public long window() {
    return shortest.window();
  }

  public int level() {
    return shortest.level();
  }

  public boolean rounded() {
    return grain > 1;
  }

  /** How many jobs it summarises. */
  public long jobs() {
    return jobs;
  }

  /** Counts the departure of a job that it does not {@linkplain #names name}. */
  void removeUnnamed() {
    jobs--;
  }

  void add(QueuedJob job) {
    jobs++;
    if (job.processing() < shortest.processing()) {
      shortest = job;
    }
    for (Cell cell : frontier) {
      if (cell.standIn.covers(job)) {
        return;
      }
    }
    frontier.removeIf(cell -> job.covers(cell.standIn));
    frontier.add(new Cell(job, job));
    if (frontier.size() > MAX_CELLS) {
      for (round(); frontier.size() > MAX_CELLS_AFTER_ROUNDING; round()) {
        grain *= 2;
      }
    }
  }

  /** Whether the summary would be wrong without this job. */
  boolean names(String jobId) {
    return shortest.id().equals(jobId)
        || frontier.stream().anyMatch(cell -> cell.job.id().equals(jobId));
  }

  private void round() {
    Map<Square, Cell> squares = new LinkedHashMap<>();
    for (Cell cell : frontier) {
      var square =
          new Square(
              cell.standIn.due().isPresent(),
              Math.floorDiv(cell.standIn.release(), grain),
              Math.floorDiv(cell.standIn.deadline(), grain));
      squares.merge(square, cell, Cell::merge);
    }
    frontier = new ArrayList<>(squares.values());
  }
}
