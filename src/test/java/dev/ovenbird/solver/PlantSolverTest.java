package dev.ovenbird.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Costs;
import dev.ovenbird.model.Downtime;
import dev.ovenbird.model.Equipment;
import dev.ovenbird.model.Instance;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Machine;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.model.Plan;
import dev.ovenbird.model.Setups;
import dev.ovenbird.solver.plant.DispatchRule;
import dev.ovenbird.solver.plant.PlantColumns;
import dev.ovenbird.solver.plant.PlantDispatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlantSolverTest {

  private static final SolveOptions EXACT = SolveOptions.defaults().withEpsilon(0);
  private static final Machine OVEN = Machine.of("oven", 1).withCapacity(10);

  private static Job job(String id, long length, double size, String family) {
    return new Job(id, 0, length, 0, 1).withSize(size).withFamily(family);
  }

  private static Instance on(Machine machine, Setups setups, Job... jobs) {
    return new Instance(List.of(jobs), new Equipment(List.of(machine), setups));
  }

  private static List<String> firstJobs(Plan plan) {
    return plan.batches().stream().map(batch -> batch.jobs().get(0).id()).toList();
  }

  @Test
  void anOverloadNamesTheTimeNeededAndTheTimeThereIs() {
    Solution solution =
        Solver.solve(
            on(
                OVEN.withDowntime(List.of(new Downtime(8, 12))),
                Setups.NONE,
                job("a", 8, 6, "A"),
                job("b", 5, 6, "A"),
                job("c", 2, 6, "A")),
            EXACT);

    assertThat(solution.lowerBound()).isEqualTo(19).isEqualTo(solution.objective());
    assertThat(solution.overload()).contains(new Overload(List.of(1), 0, 18, 15, 14));
  }

  @Test
  void aDetourThroughAnotherFamilyMayBeatTheDirectSetup() {
    Setups setups =
        new Setups(Map.of(new Setups.Pair("A", "C"), 50L, new Setups.Pair("B", "C"), 1L));
    Instance instance =
        on(
            OVEN.withFamily("A"),
            setups,
            job("urgent", 5, 1, "C").dueAt(0),
            job("relaxed", 2, 1, "B").dueAt(900));
    Solution solution = Solver.solve(instance, EXACT);

    assertThat(firstJobs(solution.plan())).containsExactly("relaxed", "urgent");
    assertThat(solution.lowerBound()).isEqualTo(8).isEqualTo(solution.objective());
  }

  @Test
  void theGoalDecidesBetweenTheWorstJobAndTheSum() {
    Instance instance =
        on(
            OVEN,
            Setups.NONE,
            job("long", 10, 10, "A").dueAt(0),
            job("b", 1, 5, "B").dueAt(2),
            job("c", 1, 5, "B").dueAt(2));

    assertThat(firstJobs(Solver.solve(instance, EXACT).plan())).containsExactly("long", "b");
    Solution forTardiness = Solver.solve(instance, EXACT.withGoal(Goal.TARDINESS));
    assertThat(firstJobs(forTardiness.plan())).containsExactly("b", "long");
    assertThat(forTardiness.objective()).isEqualTo(11);
    assertThat(forTardiness.lowerBound()).isEqualTo(10);
  }

  @Test
  void lateCostsDecideWhoWaits() {
    Job one = job("one", 5, 10, "A").dueAt(5);
    Job two = job("two", 5, 10, "A").dueAt(5);

    assertThat(
            firstJobs(Solver.solve(on(OVEN, Setups.NONE, one, two.withLateCost(3)), EXACT).plan()))
        .containsExactly("two", "one");
    assertThat(
            firstJobs(Solver.solve(on(OVEN, Setups.NONE, one.withLateCost(3), two), EXACT).plan()))
        .containsExactly("one", "two");
  }

  /** Each plant is built around a plan with no late job, to which one overdue job is added. */
  @Test
  void oneOverdueJobMakesNoNeighbourLateOnAnyOvensAndAtAnySize() {
    for (int copies : new int[] {1, 400}) {
      for (int seed = 0; seed < 4; seed++) {
        Random random = new Random(seed);
        List<Job> jobs = new ArrayList<>(List.of(new Job("overdue", 0, 1, 0, 1).dueAt(-5000)));
        for (int batch = 0, start = 1; batch < 20; batch++) {
          int length = 20 + random.nextInt(100);
          for (int i = 0; i < 3 * copies; i++) {
            long release = Math.max(0, start - random.nextInt(60));
            jobs.add(
                new Job(batch + "." + i, release, length - random.nextInt(5), 0, 1)
                    .dueAt(start + length + 20L + random.nextInt(20)));
          }
          start += length;
        }
        Instance unbounded = Instance.of(jobs, 1);
        for (Instance instance :
            copies > 1
                ? List.of(unbounded)
                : List.of(unbounded, on(OVEN, Setups.NONE, jobs.toArray(new Job[0])))) {
          Solution solution = Solver.solve(instance, SolveOptions.defaults());

          assertThat(Outcome.of(instance, solution.plan()).lateJobs())
              .as("seed %d, %d jobs", seed, jobs.size())
              .isEqualTo(1);
          assertThat(solution.objective()).isEqualTo(5001);
        }
      }
    }
  }

  @Test
  void whenTimeIsShortTheRestGoesToTheOtherJobs() {
    Instance instance = RandomPlants.of(5, 150, 3);
    AtomicInteger closed = new AtomicInteger();
    Supervisor hurried =
        new Supervisor() {
          @Override
          public boolean carryOn(long objective, long lowerBound) {
            return true;
          }

          @Override
          public boolean timeIsShort() {
            return true;
          }

          @Override
          public void gapClosed() {
            closed.incrementAndGet();
          }
        };
    Solution solution = Solver.solve(instance, EXACT.withEffort(0.1).withSupervisor(hurried));

    assertThat(Costs.of(instance, solution.plan()).weightedTardiness())
        .isLessThan(Costs.of(instance, ShopFloorRule.plan(instance)).weightedTardiness());
    assertThat(closed).hasValue(solution.certified() ? 1 : 0);
  }

  @Test
  void theOutlineEngineSaysWhyItCannot() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Solver.solve(
                    on(OVEN, Setups.NONE, job("a", 1, 1, "")), EXACT.withEngine(Engine.OUTLINE)))
        .withMessageContaining("machine oven has a capacity");
  }

  @Test
  void thePapersSchemeTakesNamedMachinesWithLevelsInAnyOrder() {
    for (int seed = 0; seed < 150; seed++) {
      Instance plain = RandomInstances.of(seed, 6, 3);
      Random random = new Random(seed);
      List<Machine> machines = new ArrayList<>();
      IntStream.range(0, 2).forEach(i -> machines.add(Machine.of("m" + i, 1 + random.nextInt(4))));
      machines.add(random.nextInt(3), Machine.of("top", 3).withReady(plain.ready().get(0)));
      Instance instance = new Instance(plain.jobs(), new Equipment(machines, Setups.NONE));

      assertThat(Solver.solve(instance, EXACT.withEngine(Engine.OUTLINE)).objective())
          .as("seed %d", seed)
          .isEqualTo(BruteForce.optimum(instance));
    }
  }

  @Test
  void onThePapersOvensTheGeneralRuleIsTheOldOne() {
    for (int seed = 0; seed < 200; seed++) {
      Instance instance = RandomInstances.of(seed, 30, 4);

      assertThat(asSets(PlantDispatcher.plan(new PlantColumns(instance), DispatchRule.MOST_URGENT)))
          .as("seed %d", seed)
          .isEqualTo(asSets(ShopFloorRule.plan(instance)));
    }
  }

  private static List<List<Object>> asSets(Plan plan) {
    return plan.batches().stream()
        .map(batch -> List.<Object>of(batch.machine(), batch.start(), Set.copyOf(batch.jobs())))
        .toList();
  }

  @Test
  void theRuleTakesTheMostUrgentJobAndWaitsOutADowntime() {
    Job urgent = job("urgent", 6, 6, "A").dueAt(10);
    Job large = job("large", 2, 5, "A").dueAt(20);
    Job small = job("small", 2, 4, "A").dueAt(30);
    Job other = job("other", 1, 1, "B").dueAt(15);
    Machine oven = OVEN.withFamily("B").withDowntime(List.of(new Downtime(7, 9)));
    Instance instance =
        on(oven, new Setups(Map.of(new Setups.Pair("B", "A"), 2L)), small, other, large, urgent);

    assertThat(ShopFloorRule.plan(instance).batches())
        .containsExactly(
            new Batch(1, 11, 17, List.of(urgent, small), 2),
            new Batch(1, 17, 18, List.of(other)),
            new Batch(1, 20, 22, List.of(large), 2));
  }

  @Test
  void theVerifierNamesEachBrokenRuleOfRealOvens() {
    Job a = job("a", 4, 6, "A");
    Setups two = new Setups(Map.of(new Setups.Pair("B", "A"), 2L));
    Machine other = Machine.of("other", 1);

    assertThat(faults(List.of(OVEN), Setups.NONE, 0, 0, a, job("b", 4, 4.5, "A")))
        .contains("has size 10.5, over the capacity of 10");
    assertThat(faults(List.of(OVEN), Setups.NONE, 0, 0, a, job("b", 4, 1, "B")))
        .contains("another family");
    assertThat(
            faults(List.of(OVEN), Setups.NONE, 0, 0, a, job("b", 2, 1, "A").withMaxProcessing(3)))
        .contains("keeps job b for 4");
    assertThat(faults(List.of(OVEN, other), Setups.NONE, 0, 0, a.withMachines(Set.of("other"))))
        .contains("may not run on oven");
    assertThat(faults(List.of(OVEN.withFamilies(Set.of("B")), other), Setups.NONE, 0, 0, a))
        .contains("not qualified");
    assertThat(faults(List.of(OVEN.withFamily("B")), two, 5, 0, a))
        .contains("has a set-up of 0, but needs one of 2");
    assertThat(faults(List.of(OVEN.withFamily("B").withReady(4)), two, 5, 2, a))
        .contains("is set up before the machine is free at 4");
    assertThat(
            faults(
                List.of(OVEN.withFamily("B").withDowntime(List.of(new Downtime(1, 4)))),
                two,
                5,
                2,
                a))
        .contains("overlaps the downtime from 1");
  }

  /** The one rule that a batch on the first machine breaks. */
  private static String faults(
      List<Machine> machines, Setups setups, long start, long setup, Job... jobs) {
    List<String> violations =
        Verifier.violations(
            new Instance(List.of(jobs), new Equipment(machines, setups)),
            new Plan(List.of(new Batch(1, start, start + 4, List.of(jobs), setup))));
    assertThat(violations).hasSize(1);
    return violations.get(0);
  }
}
