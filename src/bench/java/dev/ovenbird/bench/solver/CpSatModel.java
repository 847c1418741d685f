package dev.ovenbird.bench.solver;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.IntervalVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.Literal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The problem for CP-SAT. Each job may lead a batch, as its longest member: an optional interval on
 * each machine. A job that leads none rides with a leader at least as long. Machines are idle at 0.
 */
final class CpSatModel {

  /** A job, with delivery − due as its tail. Machines count from 0. */
  record Task(long release, long length, long tail, int level) {

    boolean carries(Task other) {
      return release >= other.release
          && length >= other.length
          && tail >= other.tail
          && level >= other.level;
    }

    long alone() {
      return release + length + tail;
    }
  }

  record Slot(int machine, long start, long end) {}

  private record Leader(Task task, IntVar start, IntVar machine, BoolVar leads) {}

  final CpModel model = new CpModel();

  private final IntVar objective;
  private final long most;
  private final List<List<IntervalVar>> machines = new ArrayList<>();
  private final List<Leader> leaders = new ArrayList<>();

  /** The objective is known to lie from {@code least} to {@code most}. */
  CpSatModel(List<Task> tasks, int machineCount, long least, long most) {
    this.most = most;
    objective = model.newIntVar(least, most, "objective");
    for (int machine = 0; machine < machineCount; machine++) {
      machines.add(new ArrayList<>());
    }
    tasks.stream().sorted(Comparator.comparingLong(Task::length).reversed()).forEach(this::add);
    machines.forEach(model::addNoOverlap);
    model.minimize(objective);
  }

  List<Slot> batches(CpSolver solved) {
    List<Slot> batches = new ArrayList<>();
    for (Leader leader : leaders) {
      if (solved.booleanValue(leader.leads)) {
        long start = solved.value(leader.start);
        batches.add(
            new Slot((int) solved.value(leader.machine), start, start + leader.task.length));
      }
    }
    return batches;
  }

  private void add(Task task) {
    Leader own =
        new Leader(
            task,
            model.newIntVar(task.release, most - task.tail - task.length, ""),
            model.newIntVar(task.level, machines.size() - 1, ""),
            model.newBoolVar(""));
    List<Literal> where = new ArrayList<>(List.of(own.leads.not()));
    for (int machine = task.level; machine < machines.size(); machine++) {
      BoolVar here = model.newBoolVar("");
      where.add(here);
      model.addEquality(own.machine, machine).onlyEnforceIf(here);
      machines
          .get(machine)
          .add(model.newOptionalFixedSizeIntervalVar(own.start, task.length, here, ""));
    }
    model.addExactlyOne(where);
    deliver(task, own, own.leads);
    List<Literal> batches = new ArrayList<>(List.of(own.leads));
    for (Leader leader : leaders) {
      long earliestEnd = Math.max(task.release, leader.task.release) + leader.task.length;
      if (earliestEnd + Math.max(task.tail, leader.task.tail) <= most) {
        BoolVar rides = model.newBoolVar("");
        batches.add(rides);
        model.addImplication(rides, leader.leads);
        deliver(task, leader, rides);
      }
    }
    model.addExactlyOne(batches);
    leaders.add(own);
  }

  private void deliver(Task task, Leader leader, Literal when) {
    if (task.release > leader.task.release) {
      model.addGreaterOrEqual(leader.start, task.release).onlyEnforceIf(when);
    }
    if (task.level > leader.task.level) {
      model.addGreaterOrEqual(leader.machine, task.level).onlyEnforceIf(when);
    }
    if (task.tail >= leader.task.tail) {
      LinearExpr delivered = LinearExpr.affine(leader.start, 1, leader.task.length + task.tail);
      model.addLessOrEqual(delivered, objective).onlyEnforceIf(when);
    }
  }
}
