package dev.ovenbird.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RulesTest {

  private final Job job = new Job("j", 0, 10, 0, 1);

  @Test
  void sizesAreExactToSixDecimals() {
    Machine oven = Machine.of("oven", 1).withCapacity(0.3);

    assertThat(oven.mayRunTogether(List.of(job.withSize(0.1), job.withSize(0.2)))).isTrue();
    assertThat(oven.mayRunTogether(List.of(job.withSize(0.1), job.withSize(0.200001)))).isFalse();
    assertThat(new Batch(1, 0, 10, List.of(job.withSize(0.1), job.withSize(0.2))).size())
        .hasToString("0.3");
  }

  @Test
  void theMostExactSetupCounts() {
    Map<Setups.Pair, Long> times = new HashMap<>();
    long time = 0;
    for (String pair : List.of("**", "*B", "A*", "AB")) {
      times.put(new Setups.Pair(pair.substring(0, 1), pair.substring(1)), ++time);

      assertThat(new Setups(times).between("A", "B")).isEqualTo(time);
      assertThat(new Setups(times).between(Job.NO_FAMILY, "C")).isEqualTo(1);
    }
  }

  @Test
  void everyCopyOfAJobKeepsAllItsFields() {
    Job built =
        job.withSize(2.5)
            .withFamily("A")
            .withMachines(Set.of("m"))
            .withMaxProcessing(12)
            .withLateCost(3)
            .dueAt(40);

    assertThat(built)
        .isEqualTo(
            new Job(
                "j",
                0,
                10,
                0,
                1,
                OptionalLong.of(40),
                2.5,
                "A",
                Set.of("m"),
                OptionalLong.of(12),
                3));
    assertThat(
            built
                .withSize(2.5)
                .withFamily("A")
                .withMachines(Set.of("m"))
                .withMaxProcessing(12)
                .withLateCost(3))
        .isEqualTo(built);
  }

  @Test
  void aJobThatNoMachineMayRunIsRefusedWithTheReason() {
    var equipment =
        new Equipment(
            List.of(
                Machine.of("small", 1).withCapacity(4).withFamilies(Set.of("A")),
                Machine.of("large", 5).withCapacity(9).withFamilies(Set.of("B"))),
            Setups.NONE);

    assertThat(equipment.whyNoMachineRuns(job.withFamily("B").withSize(9))).isEmpty();
    assertThat(equipment.whyNoMachineRuns(new Job("j", 0, 1, 0, 6)))
        .contains("needs level 6, but the highest is 5");
    assertThat(equipment.whyNoMachineRuns(job.withMachines(Set.of("x"))))
        .contains("may run only on x, but there is no such machine");
    assertThat(equipment.whyNoMachineRuns(job).orElseThrow()).startsWith("has no family");
    assertThat(equipment.whyNoMachineRuns(job.withFamily("C")).orElseThrow())
        .startsWith("is of family C");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Instance(List.of(job.withFamily("A").withSize(4.5)), equipment))
        .withMessage("job j has size 4.5, but the largest machine that it may use holds 4");
  }
}
