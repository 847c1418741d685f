package dev.ovenbird.solver;

import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import java.util.Optional;

/** Tells the paper's problem from all others. */
final class UnboundedForm {

  private UnboundedForm() {}

  /** The first thing that the instance has and the paper's problem has not, if there is any. */
  static Optional<String> departure(Instance instance) {
    for (Machine machine : instance.equipment().machines()) {
      if (machine.capacity().isPresent()) {
        return Optional.of("machine " + machine.id() + " has a capacity");
      } else if (!machine.downtime().isEmpty()) {
        return Optional.of("machine " + machine.id() + " has downtime");
      } else if (machine.shifts().isPresent()) {
        return Optional.of("machine " + machine.id() + " has shifts");
      } else if (!machine.families().isEmpty()) {
        return Optional.of("machine " + machine.id() + " runs only some families");
      }
    }
    if (!instance.equipment().setups().none()) {
      return Optional.of("there are set-ups");
    }
    for (Job job : instance.jobs()) {
      if (!job.family().equals(instance.jobs().get(0).family())) {
        return Optional.of("the jobs are of several families");
      } else if (!job.machines().isEmpty()) {
        return Optional.of("job " + job.id() + " lists its machines");
      } else if (job.maxProcessing().isPresent()) {
        return Optional.of("job " + job.id() + " has a longest stay");
      }
    }
    return Optional.empty();
  }
}
