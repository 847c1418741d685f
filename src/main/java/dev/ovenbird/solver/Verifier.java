package dev.ovenbird.solver;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks a plan against the rules of the problem. Shares no code with what makes plans. */
public final class Verifier {

  private static final int MOST_VIOLATIONS = 100;

  private final Instance instance;
  private final boolean overrunsAllowed;
  private final Map<String, Job> notYetRun;
  private final long[] freeAt;
  private final List<String> violations = new ArrayList<>();

  private Verifier(Instance instance, boolean overrunsAllowed) {
    this.instance = instance;
    this.overrunsAllowed = overrunsAllowed;
    this.notYetRun = new HashMap<>(instance.jobs().size() / 3 * 4 + 4);
    this.freeAt = new long[instance.machines()];
    for (int machine = 0; machine < freeAt.length; machine++) {
      freeAt[machine] = instance.ready().get(machine);
    }
  }

  /** The rules that the plan breaks, one sentence each, up to 100. Empty if it is feasible. */
  public static List<String> violations(Instance instance, Plan plan) {
    return new Verifier(instance, false).check(plan);
  }

  /** As {@link #violations}, but a batch may last longer than its longest job, as real ones do. */
  public static List<String> violationsAllowingOverruns(Instance instance, Plan plan) {
    return new Verifier(instance, true).check(plan);
  }

  private List<String> check(Plan plan) {
    for (Job job : instance.jobs()) {
      if (notYetRun.put(job.id(), job) != null) {
        report("two jobs have the id " + job.id());
      }
    }
    for (Batch batch : plan.batches()) {
      checkMachine(batch);
      checkJobs(batch);
    }
    if (!notYetRun.isEmpty()) {
      for (Job job : instance.jobs()) {
        if (notYetRun.containsKey(job.id())) {
          report("job " + job.id() + " never runs");
        }
      }
    }
    return List.copyOf(violations);
  }

  private void checkMachine(Batch batch) {
    if (batch.machine() < 1 || batch.machine() > freeAt.length) {
      report(batch, "is on no machine of the " + freeAt.length);
      return;
    }
    long free = freeAt[batch.machine() - 1];
    if (batch.start() < free) {
      report(batch, "starts before the machine is free at " + free);
    }
    freeAt[batch.machine() - 1] = Math.max(free, batch.end());
  }

  private void checkJobs(Batch batch) {
    long longest = 0;
    for (Job job : batch.jobs()) {
      checkJob(batch, job);
      longest = Math.max(longest, job.processing());
    }
    long length = batch.end() - batch.start();
    if (batch.jobs().isEmpty()) {
      report(batch, "is empty");
    } else if (batch.end() < batch.start()
        || length < longest
        || (length > longest && !overrunsAllowed)) {
      report(batch, "lasts " + length + ", but its longest job takes " + longest);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Spares a cold JVM the set-up of a record's equals.
  private void checkJob(Batch batch, Job job) {
    Job known = notYetRun.remove(job.id());
    if (known == null) {
      report(batch, "holds job " + job.id() + ", which is unknown or has run already");
    } else if (known != job && !known.equals(job)) {
      report(batch, "holds job " + job.id() + " with other values than the instance's");
    }
    if (batch.start() < job.release()) {
      report(batch, "starts before job " + job.id() + " is released at " + job.release());
    }
    if (batch.machine() < job.minMachine()) {
      report(batch, "holds job " + job.id() + ", which needs machine " + job.minMachine());
    }
  }

  private void report(Batch batch, String fault) {
    report("the batch at " + batch.start() + " on machine " + batch.machine() + " " + fault);
  }

  private void report(String violation) {
    if (violations.size() < MOST_VIOLATIONS) {
      violations.add(violation);
    }
  }
}
