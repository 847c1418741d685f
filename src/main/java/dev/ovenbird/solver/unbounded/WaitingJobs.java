package dev.ovenbird.solver.unbounded;

/**
 * The jobs that have not started, in release order. Finds those that suit a machine and a gap
 * without reading the rest: a tree over blocks of jobs knows the shortest and the least demanding
 * below each node.
 */
final class WaitingJobs {

  private static final int BLOCK = 64;

  /** Holds the answer of {@link #find}. */
  final int[] found;

  private final JobColumns problem;
  private final int leaves;

  /** For each block, one bit a job. */
  private final long[] waiting;

  // Both may be too low. A search corrects the nodes that it visits.
  private final long[] shortest;
  private final int[] lowestLevel;

  private int count;
  private long searches;

  WaitingJobs(JobColumns problem) {
    this.problem = problem;
    found = new int[problem.size];
    leaves = Integer.highestOneBit(2 * (problem.size / BLOCK + 1) - 1);
    waiting = new long[leaves];
    shortest = new long[2 * leaves];
    lowestLevel = new int[2 * leaves];
    for (int block = 0; block < problem.size / BLOCK; block++) {
      waiting[block] = -1L;
    }
    waiting[problem.size / BLOCK] = (1L << (problem.size % BLOCK)) - 1;
  }

  long searches() {
    return searches;
  }

  boolean contains(int job) {
    return (waiting[job / BLOCK] >>> (job % BLOCK) & 1) != 0;
  }

  void remove(int job) {
    waiting[job / BLOCK] &= ~(1L << (job % BLOCK));
  }

  /** Counts the waiting jobs in a range of rows that a machine could run within a length. */
  int find(int from, int to, int machine, long length) {
    count = 0;
    searches++;
    if (to - from <= 8) {
      for (int job = from; job < to; job++) {
        if (contains(job) && problem.level[job] <= machine && problem.length[job] <= length) {
          found[count++] = job;
        }
      }
    } else {
      visit(1, 0, leaves * BLOCK, from, to, machine, length);
    }
    return count;
  }

  private void visit(int node, int low, int high, int from, int to, int machine, long length) {
    if (low >= to || high <= from || shortest[node] > length || lowestLevel[node] > machine) {
      return;
    }
    if (node >= leaves) {
      visitBlock(node, from, to, machine, length);
      return;
    }
    int middle = (low + high) >>> 1;
    visit(2 * node, low, middle, from, to, machine, length);
    visit(2 * node + 1, middle, high, from, to, machine, length);
    shortest[node] = Math.min(shortest[2 * node], shortest[2 * node + 1]);
    lowestLevel[node] = Math.min(lowestLevel[2 * node], lowestLevel[2 * node + 1]);
  }

  private void visitBlock(int node, int from, int to, int machine, long length) {
    long least = Long.MAX_VALUE;
    int lowest = Integer.MAX_VALUE;
    int job = (node - leaves) * BLOCK;
    for (long bits = waiting[node - leaves]; bits != 0; bits >>>= 1, job++) {
      if ((bits & 1) != 0) {
        long own = problem.length[job];
        int level = problem.level[job];
        least = own < least ? own : least;
        lowest = level < lowest ? level : lowest;
        if (own <= length && level <= machine && job >= from && job < to) {
          found[count++] = job;
        }
      }
    }
    shortest[node] = least;
    lowestLevel[node] = lowest;
  }
}
