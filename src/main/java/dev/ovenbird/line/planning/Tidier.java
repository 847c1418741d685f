package dev.ovenbird.line.planning;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.util.ArrayList;
import java.util.List;

/**
 * Looks after the jobs that the objective does not see. It moves single jobs and whole batches
 * while that lowers flow time and tardiness in sum, and never raises the objective.
 */
final class Tidier {

  /** A minute late weighs as much as this many minutes of waiting. */
  private static final double TARDINESS_WEIGHT = 3;

  /** Job visits, a few milliseconds' worth. The earliest batches come first. */
  private static final long MAX_WORK = 500_000;

  private final Instance instance;
  private final long objective;

  /** By machine, its batches in order. */
  private final List<List<List<Job>>> lanes = new ArrayList<>();

  private long work;

  private Tidier(Instance instance, Plan plan, long objective) {
    this.instance = instance;
    this.objective = objective;
    instance.ready().forEach(unused -> lanes.add(new ArrayList<>()));
    plan.batches().forEach(batch -> lanes.get(batch.machine() - 1).add(batch.jobs()));
  }

  /** Every job of the instance must have a due date. */
  static Plan tidy(Instance instance, Plan plan, long objective) {
    var tidier = new Tidier(instance, plan, objective);
    Plan tidied = plan;
    while (tidier.improve(tidied)) {
      tidied = tidier.plan();
    }
    return tidied;
  }

  private boolean improve(Plan plan) {
    for (Batch batch : plan.batches()) {
      if (move(batch.jobs(), batch)) {
        return true;
      }
      for (Job job : batch.jobs()) {
        if (batch.jobs().size() > 1 && move(List.of(job), batch)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Takes jobs out of their batch, and puts them in the first place that is better. */
  private boolean move(List<Job> jobs, Batch from) {
    if (work > MAX_WORK) {
      return false;
    }
    int source = from.machine() - 1;
    List<List<Job>> rest = without(lanes.get(source), from.jobs(), jobs);
    double saved = cost(source, lanes.get(source)) - cost(source, rest);
    int lowest = jobs.stream().mapToInt(Job::minMachine).max().orElseThrow() - 1;
    for (int target = lowest; target < lanes.size() && work <= MAX_WORK; target++) {
      List<List<Job>> lane = target == source ? rest : lanes.get(target);
      // Less a tick, so that rounding cannot pass for a gain.
      double toBeat = cost(target, lane) + saved - 1;
      for (int place = 0; place <= 2 * lane.size(); place++) {
        List<List<Job>> tried = with(lane, place, jobs);
        if (cost(target, tried) < toBeat) {
          lanes.set(source, rest);
          lanes.set(target, tried);
          return true;
        }
      }
    }
    return false;
  }

  private static List<List<Job>> without(List<List<Job>> lane, List<Job> batch, List<Job> jobs) {
    List<List<Job>> rest = new ArrayList<>(lane);
    int position = rest.indexOf(batch);
    if (jobs.size() == batch.size()) {
      rest.remove(position);
    } else {
      rest.set(position, batch.stream().filter(job -> !jobs.contains(job)).toList());
    }
    return rest;
  }

  /** Even places lie between the batches, odd ones in them. */
  private static List<List<Job>> with(List<List<Job>> lane, int place, List<Job> jobs) {
    List<List<Job>> tried = new ArrayList<>(lane);
    List<Job> batch = new ArrayList<>(jobs);
    if (place % 2 == 1) {
      batch.addAll(tried.remove(place / 2));
    }
    tried.add(place / 2, batch);
    return tried;
  }

  private double cost(int machine, List<List<Job>> lane) {
    double cost = 0;
    long end = instance.ready().get(machine);
    for (List<Job> batch : lane) {
      end = start(batch, end) + length(batch);
      for (Job job : batch) {
        long lateness = job.lateness(end, 0);
        if (lateness > objective) {
          return Double.POSITIVE_INFINITY;
        }
        cost += end + TARDINESS_WEIGHT * Math.max(0, lateness);
      }
      work += batch.size();
    }
    return cost;
  }

  private Plan plan() {
    List<Batch> batches = new ArrayList<>();
    for (int machine = 0; machine < lanes.size(); machine++) {
      long end = instance.ready().get(machine);
      for (List<Job> batch : lanes.get(machine)) {
        long start = start(batch, end);
        end = start + length(batch);
        batches.add(new Batch(machine + 1, start, end, batch));
      }
    }
    return new Plan(batches);
  }

  private static long start(List<Job> batch, long free) {
    long start = free;
    for (Job job : batch) {
      start = Math.max(start, job.release());
    }
    return start;
  }

  private static long length(List<Job> batch) {
    long length = 0;
    for (Job job : batch) {
      length = Math.max(length, job.processing());
    }
    return length;
  }
}
