package dev.ovenbird.line;

import dev.ovenbird.line.state.QueuedJob;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Speaks for all jobs of one level in one window, so that a replan need not read them. */
final class Summary {

  /** Bounds the cost of an arrival, also where no job covers another. */
  static final int MOST_CELLS = 128;

  /**
   * A point of the frontier.
   *
   * @param job a real job, for the lower bound
   * @param cover covers every job of the cell: the same job, or once rounded a stand-in
   */
  record Cell(QueuedJob job, QueuedJob cover) {

    private Cell merge(Cell other) {
      QueuedJob longest = other.job.processing() > job.processing() ? other.job : job;
      QueuedJob urgent = other.cover.deadline() < cover.deadline() ? other.cover : cover;
      return new Cell(
          longest,
          new QueuedJob(
              longest.id(),
              longest.window(),
              Math.max(cover.release(), other.cover.release()),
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

  /** The width of a cell once the frontier is rounded. */
  private long grain = 1;

  Summary(QueuedJob first) {
    frontier.add(new Cell(first, first));
    shortest = first;
  }

  /** Covers every job, dated or not. */
  List<Cell> frontier() {
    return frontier;
  }

  /** The job likeliest to fill a gap. */
  QueuedJob shortest() {
    return shortest;
  }

  long window() {
    return shortest.window();
  }

  int level() {
    return shortest.level();
  }

  boolean rounded() {
    return grain > 1;
  }

  void add(QueuedJob job) {
    if (job.processing() < shortest.processing()) {
      shortest = job;
    }
    for (Cell cell : frontier) {
      if (cell.cover.covers(job)) {
        return;
      }
    }
    frontier.removeIf(cell -> job.covers(cell.cover));
    frontier.add(new Cell(job, job));
    if (frontier.size() > MOST_CELLS) {
      // Well below the limit, or every other arrival would round again.
      for (round(); frontier.size() > MOST_CELLS * 3 / 4; round()) {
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
              cell.cover.due().isPresent(),
              Math.floorDiv(cell.cover.release(), grain),
              Math.floorDiv(cell.cover.deadline(), grain));
      squares.merge(square, cell, Cell::merge);
    }
    frontier = new ArrayList<>(squares.values());
  }
}
