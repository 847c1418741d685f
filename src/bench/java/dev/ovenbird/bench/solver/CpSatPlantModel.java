package dev.ovenbird.bench.solver;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CircuitConstraint;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.IntervalVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import com.google.ortools.util.Domain;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Downtime;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.MachineCalendar;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.model.Plan;
import dev.ovenbird.model.Sizes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Real ovens for CP-SAT. Each job may lead a batch as its longest member, which fixes the batch's
 * length and family and leaves no symmetry between batches. Every other job joins a leader. A
 * machine has an optional interval for each leader and, if there are set-ups, a circuit through
 * them.
 */
final class CpSatPlantModel {

  /**
   * A possible batch, with a choice for each job that could join and each machine that could run
   * it.
   */
  private record Leader(
      Job job,
      IntVar start,
      IntVar setup,
      IntVar begin,
      Map<Job, BoolVar> members,
      Map<Machine, BoolVar> machines) {}

  final CpModel model = new CpModel();

  private final Instance instance;
  private final List<Leader> leaders = new ArrayList<>();
  private final IntVar objective;
  private final long horizon;

  /**
   * @param start a feasible plan, which the model gets as a hint and must not do worse than
   * @param bound a known lower bound
   */
  CpSatPlantModel(Instance instance, Plan start, long bound) {
    this.instance = instance;
    long blankDue = instance.blankDue();
    long worst = Outcome.of(instance, start).objective();
    objective = model.newIntVar(bound, worst, "objective");
    horizon =
        instance.jobs().stream()
            .mapToLong(job -> worst - job.lateness(0, blankDue))
            .max()
            .orElseThrow();
    List<Job> longestFirst =
        instance.jobs().stream()
            .sorted(Comparator.comparingLong(Job::processing).reversed().thenComparing(Job::id))
            .toList();
    Map<Job, List<Literal>> batchesOf = new HashMap<>();
    for (int i = 0; i < longestFirst.size(); i++) {
      Leader leader = addLeader(longestFirst.subList(i, longestFirst.size()), worst, blankDue);
      leader.members.forEach(
          (job, joins) -> batchesOf.computeIfAbsent(job, unused -> new ArrayList<>()).add(joins));
      leaders.add(leader);
    }
    longestFirst.forEach(job -> model.addExactlyOne(batchesOf.get(job)));
    instance.equipment().machines().forEach(this::addMachine);
    model.minimize(objective);
    hint(start);
  }

  /** The first of the jobs leads, and the others may join it. */
  private Leader addLeader(List<Job> jobs, long worst, long blankDue) {
    Job first = jobs.get(0);
    long longestSetup =
        instance.equipment().setups().times().values().stream().reduce(0L, Math::max);
    var leader =
        new Leader(
            first,
            model.newIntVar(
                first.release(), worst - first.lateness(first.processing(), blankDue), ""),
            model.newIntVar(0, longestSetup, ""),
            model.newIntVar(0, horizon, ""),
            new LinkedHashMap<>(),
            new LinkedHashMap<>());
    List<Machine> machines =
        instance.equipment().machines().stream().filter(each -> each.mayRun(first)).toList();
    machines.forEach(machine -> leader.machines.put(machine, model.newBoolVar("")));
    for (Job job : jobs) {
      List<Job> pair = job.equals(first) ? List.of(job) : List.of(first, job);
      long end = Math.max(first.release(), job.release()) + first.processing();
      if (machines.stream().anyMatch(machine -> machine.mayRunTogether(pair))
          && pair.stream().allMatch(each -> each.lateness(end, blankDue) <= worst)) {
        BoolVar joins = model.newBoolVar("");
        leader.members.put(job, joins);
        model.addImplication(joins, leader.members.get(first));
        model.addGreaterOrEqual(leader.start, job.release()).onlyEnforceIf(joins);
        model
            .addGreaterOrEqual(
                objective,
                LinearExpr.affine(leader.start, 1, job.lateness(first.processing(), blankDue)))
            .onlyEnforceIf(joins);
        machines.stream()
            .filter(each -> !each.mayRun(job))
            .forEach(each -> model.addImplication(joins, leader.machines.get(each).not()));
      }
    }
    model.addEquality(
        LinearExpr.sum(leader.machines.values().toArray(new BoolVar[0])),
        leader.members.get(first));
    LinearExprBuilder excess = LinearExpr.newBuilder();
    leader.members.forEach((job, joins) -> excess.addTerm(joins, Sizes.millionths(job.size())));
    long all =
        leader.members.keySet().stream().mapToLong(job -> Sizes.millionths(job.size())).sum();
    leader.machines.forEach(
        (machine, runs) ->
            excess.addTerm(
                runs,
                machine.capacity().isPresent()
                    ? -Sizes.millionths(machine.capacity().getAsDouble())
                    : -all));
    model.addLessOrEqual(excess, 0);
    return leader;
  }

  private void addMachine(Machine machine) {
    List<Leader> possible =
        leaders.stream().filter(each -> each.machines.containsKey(machine)).toList();
    Domain open = new Domain(machine.ready(), Math.max(machine.ready(), horizon));
    for (Downtime closed : new MachineCalendar(machine).outsideShifts(0, horizon + 1)) {
      open = open.intersectionWith(new Domain(closed.start(), closed.end() - 1).complement());
    }
    List<IntervalVar> intervals = new ArrayList<>();
    machine
        .downtime()
        .forEach(
            down ->
                intervals.add(model.newFixedInterval(down.start(), down.end() - down.start(), "")));
    for (Leader leader : possible) {
      BoolVar runs = leader.machines.get(machine);
      long length = leader.job.processing();
      intervals.add(
          model.newOptionalIntervalVar(
              leader.begin,
              LinearExpr.affine(leader.setup, 1, length),
              LinearExpr.affine(leader.start, 1, length),
              runs,
              ""));
      model.addLinearExpressionInDomain(leader.begin, open).onlyEnforceIf(runs);
      model.addLinearExpressionInDomain(leader.start, open).onlyEnforceIf(runs);
    }
    model.addNoOverlap(intervals);
    if (!instance.equipment().setups().none()) {
      addCircuit(machine, possible);
    }
  }

  /** Node 0 is the machine before its first batch and after its last. */
  private void addCircuit(Machine machine, List<Leader> possible) {
    var setups = instance.equipment().setups();
    CircuitConstraint circuit = model.addCircuit();
    BoolVar unused = model.newBoolVar("");
    circuit.addArc(0, 0, unused);
    for (int to = 1; to <= possible.size(); to++) {
      Leader next = possible.get(to - 1);
      model.addImplication(unused, next.machines.get(machine).not());
      circuit.addArc(to, to, next.machines.get(machine).not());
      circuit.addArc(to, 0, model.newBoolVar(""));
      BoolVar first = model.newBoolVar("");
      circuit.addArc(0, to, first);
      model
          .addEquality(
              next.setup,
              machine.family().map(family -> setups.between(family, next.job.family())).orElse(0L))
          .onlyEnforceIf(first);
      for (int from = 1; from <= possible.size(); from++) {
        Leader before = possible.get(from - 1);
        if (from != to
            && before.job.release() + before.job.processing() <= next.start.getDomain().max()) {
          BoolVar follows = model.newBoolVar("");
          circuit.addArc(from, to, follows);
          model
              .addEquality(next.setup, setups.between(before.job.family(), next.job.family()))
              .onlyEnforceIf(follows);
          model
              .addGreaterOrEqual(
                  next.begin, LinearExpr.affine(before.start, 1, before.job.processing()))
              .onlyEnforceIf(follows);
        }
      }
    }
  }

  private void hint(Plan plan) {
    Map<Job, Batch> batchOf = new HashMap<>();
    plan.batches().forEach(batch -> batch.jobs().forEach(job -> batchOf.put(job, batch)));
    for (Leader leader : leaders) {
      // The first leader that a batch holds is its longest job.
      Batch batch = batchOf.get(leader.job);
      boolean leads = batch != null;
      List<Job> members = leads ? batch.jobs() : List.of();
      members.forEach(batchOf::remove);
      leader.members.forEach((job, joins) -> model.addHint(joins, members.contains(job)));
      leader.machines.forEach(
          (machine, runs) ->
              model.addHint(
                  runs, leads && machine.equals(instance.equipment().machine(batch.machine()))));
      model.addHint(leader.start, leads ? batch.start() : leader.job.release());
      model.addHint(leader.setup, leads ? batch.setup() : 0);
      model.addHint(leader.begin, leads ? batch.start() - batch.setup() : 0);
    }
  }

  /** The plan of a solution. */
  Plan plan(CpSolver solved) {
    List<Batch> batches = new ArrayList<>();
    for (Leader leader : leaders) {
      List<Job> jobs =
          leader.members.keySet().stream()
              .filter(job -> solved.booleanValue(leader.members.get(job)))
              .toList();
      long start = solved.value(leader.start);
      leader.machines.forEach(
          (machine, runs) -> {
            if (solved.booleanValue(runs)) {
              batches.add(
                  new Batch(
                      instance.equipment().machines().indexOf(machine) + 1,
                      start,
                      start + leader.job.processing(),
                      jobs,
                      solved.value(leader.setup)));
            }
          });
    }
    return new Plan(batches);
  }
}
