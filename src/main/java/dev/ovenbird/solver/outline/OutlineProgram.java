package dev.ovenbird.solver.outline;

import dev.ovenbird.solver.core.Budget;
import dev.ovenbird.solver.core.Verdict;
import dev.ovenbird.solver.unbounded.BatchColumns;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Section 3 of Zhao and Li: the dynamic program over machines. W<sub>i</sub> is the set of outlines
 * that machines 1..i can reach with an objective within the limit, and W<sub>i+1</sub> follows from
 * it by trying the configurations of machine i + 1.
 *
 * <p>The paper's outline holds, per length and delivery time, how far into the releases machines
 * 1..i have got. That loses optima. Here it is the set of classes left over, closed under carrying,
 * so that two outlines compare by their Pareto frontiers; and dominated outlines are dropped.
 */
final class OutlineProgram {

  /** The classes left over once a machine has run a batch, and how that came about. */
  private record Outline(
      BitSet left, int count, int machine, long start, long end, @Nullable Outline before) {}

  /** An outline, and when the machine in hand is free for another batch. */
  private record Step(Outline outline, long free) {}

  private static final Comparator<Step> EARLIEST_THEN_SMALLEST =
      Comparator.comparingLong(Step::free).thenComparingInt(step -> step.outline().count());

  private final List<JobClass> classes;
  private final long[] ready;
  private final long limit;
  private final Budget budget;

  /** For each class, the others that it carries from the machine in hand on. */
  private final List<BitSet> carried = new ArrayList<>();

  private final Queue<Step> queue = new PriorityQueue<>(EARLIEST_THEN_SMALLEST);
  private final Map<BitSet, Long> earliestWith = new HashMap<>();
  private @Nullable Outline complete;

  OutlineProgram(List<JobClass> classes, long[] ready, long limit, Budget budget) {
    this.classes = classes;
    this.ready = ready;
    this.limit = limit;
    this.budget = budget;
  }

  /** Whether the classes can be scheduled within the limit. */
  Verdict run() {
    BitSet all = new BitSet();
    all.set(0, classes.size());
    List<Outline> outlines = List.of(new Outline(all, classes.size(), -1, 0, 0, null));
    for (int machine = 0; machine < ready.length && complete == null; machine++) {
      outlines = addMachine(machine, outlines);
      if (!budget.remains()) {
        return Verdict.UNKNOWN;
      }
    }
    return complete == null ? Verdict.INFEASIBLE : Verdict.FEASIBLE;
  }

  /** After {@link Verdict#FEASIBLE}, batches that serve every class. */
  BatchColumns timetable() {
    Deque<Outline> inOrder = new ArrayDeque<>();
    for (Outline last = complete; last != null && last.before() != null; last = last.before()) {
      inOrder.push(last);
    }
    BatchColumns timetable = new BatchColumns();
    for (Outline batch : inOrder) {
      timetable.add(batch.machine(), batch.start(), batch.end());
    }
    return timetable;
  }

  /** The recurrence. Configurations grow batch by batch, so those with a common start share it. */
  private List<Outline> addMachine(int machine, List<Outline> outlines) {
    findCarried(machine);
    earliestWith.clear();
    for (Outline outline : outlines) {
      BitSet left = withCarried(outline.left());
      propose(
          new Outline(
              left,
              left.cardinality(),
              outline.machine(),
              outline.start(),
              outline.end(),
              outline.before()),
          ready[machine]);
    }
    List<Outline> reached = new ArrayList<>();
    while (!queue.isEmpty() && complete == null && budget.spend(20 + 2L * reached.size())) {
      Step step = queue.remove();
      BitSet left = step.outline().left();
      BitSet done = (BitSet) left.clone();
      done.flip(0, classes.size());
      if (reached.stream().allMatch(earlier -> earlier.left().intersects(done))) {
        reached.removeIf(earlier -> contains(earlier.left(), left));
        reached.add(step.outline());
        addBatch(machine, step);
      }
    }
    return reached;
  }

  /** Tries each batch that the machine could run next: now, or at a later release. */
  private void addBatch(int machine, Step step) {
    BitSet frontier = frontier(step.outline().left());
    List<JobClass> eligible =
        frontier.stream().mapToObj(classes::get).filter(job -> job.level() <= machine).toList();
    TreeSet<Long> starts = new TreeSet<>();
    eligible.forEach(job -> starts.add(Math.max(step.free(), job.release())));
    for (long start : starts) {
      for (JobClass longest : eligible) {
        long end = start + longest.length();
        if (longest.release() <= start && end + longest.tail() <= limit && budget.remains()) {
          fill(machine, step.outline(), start, end);
        }
      }
    }
  }

  /**
   * Lemma 2.2: a batch takes every available class that fits. So a later batch in the same interval
   * is longer, or it would be empty; and less urgent, or it alone would dominate the two.
   */
  private void fill(int machine, Outline before, long start, long end) {
    BitSet left = (BitSet) before.left().clone();
    boolean last = machine == ready.length - 1;
    budget.spend(10 + 2L * before.count());
    for (int i = left.nextSetBit(0); i >= 0; i = left.nextSetBit(i + 1)) {
      JobClass job = classes.get(i);
      if (job.level() <= machine
          && job.release() <= start
          && job.length() <= end - start
          && end + job.tail() <= limit) {
        left.clear(i);
      } else if (last && end + job.length() + job.tail() > limit) {
        return;
      }
    }
    BitSet closed = withCarried(left);
    propose(new Outline(closed, closed.cardinality(), machine, start, end, before), end);
  }

  private void propose(Outline outline, long free) {
    if (outline.left().isEmpty()) {
      complete = outline;
    } else if (free < earliestWith.getOrDefault(outline.left(), Long.MAX_VALUE)) {
      earliestWith.put(outline.left(), free);
      queue.add(new Step(outline, free));
    }
  }

  /** Of two classes that carry each other, the first counts as the carrier. */
  private void findCarried(int machine) {
    carried.clear();
    for (int i = 0; i < classes.size(); i++) {
      BitSet others = new BitSet();
      for (int j = budget.spend(classes.size() / 2) ? 0 : classes.size(); j < classes.size(); j++) {
        JobClass one = classes.get(i);
        JobClass other = classes.get(j);
        if (one.carries(other, machine) && (i < j || !other.carries(one, machine))) {
          others.set(j);
        }
      }
      carried.add(others);
    }
  }

  private BitSet withCarried(BitSet left) {
    BitSet closed = (BitSet) left.clone();
    for (int i = left.nextSetBit(0); i >= 0; i = left.nextSetBit(i + 1)) {
      closed.or(carried.get(i));
    }
    return closed;
  }

  private BitSet frontier(BitSet left) {
    BitSet frontier = (BitSet) left.clone();
    left.stream().forEach(i -> frontier.andNot(carried.get(i)));
    return frontier;
  }

  private static boolean contains(BitSet set, BitSet subset) {
    for (int i = subset.nextSetBit(0); i >= 0; i = subset.nextSetBit(i + 1)) {
      if (!set.get(i)) {
        return false;
      }
    }
    return true;
  }
}
