package dev.ovenbird.solver;

/** Bisects on the objective, asking {@link Backtracker} whether each value can be met. */
final class SearchEngine {

  private SearchEngine() {}

  static void run(Kernel kernel, Progress progress) {
    Backtracker search = new Backtracker(kernel.jobs(), progress);
    long effort = 20_000;
    for (int round = 0; progress.open(); round++) {
      long low = progress.bound();
      long high = progress.objective() - kernel.loss() - 1;
      long wanted = progress.boundWanted() - 1;
      long target =
          switch (round % 4) {
            case 0 -> low + (high - low) / 2;
            case 1 -> Math.min(wanted, high);
            case 2 -> high - (high - low) / 8;
            default -> low + (high - low) / 8;
          };
      switch (search.decide(target, effort)) {
        case FEASIBLE -> {
          Schedule found = Schedule.expand(kernel.jobs(), search.timetable(), 0);
          progress.offer(found.batches(), found.objective() + kernel.loss());
        }
        case INFEASIBLE -> progress.prove(target + 1, search.touched());
        case UNKNOWN -> effort += effort / 8;
      }
    }
  }
}
