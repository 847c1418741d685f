package dev.ovenbird.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ovenbird.solver.RandomPlants;
import dev.ovenbird.solver.Verifier;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MachineCalendarTest {

  private static final Machine OVEN = Machine.of("oven", 1).withFamily("A");

  private static Shifts daily(String from, String to, String origin) {
    List<Shift> weekly =
        Arrays.stream(DayOfWeek.values())
            .map(day -> new Shift(day, LocalTime.parse(from), LocalTime.parse(to)))
            .toList();
    return new Shifts(
        weekly, ZoneId.of("Europe/Berlin"), Instant.parse(origin), Duration.ofHours(1));
  }

  private static Setups always(long time) {
    return new Setups(Map.of(new Setups.Pair(Setups.ANY, Setups.ANY), time));
  }

  @Test
  void earliestAndLatestStartsAreThoseThatTheVerifierAccepts() {
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      List<Downtime> downtime = new ArrayList<>();
      for (int i = random.nextInt(8); i > 0; i--) {
        int start = random.nextInt(200);
        downtime.add(new Downtime(start, start + random.nextInt(20)));
      }
      Machine machine =
          (round % 4 == 0 ? OVEN : OVEN.withShifts(RandomPlants.shifts(random)))
              .withDowntime(downtime);
      long setup = random.nextInt(6);
      long length = random.nextInt(12);
      List<Job> jobs = List.of(new Job("j", 0, length, 0, 1));
      Instance instance = new Instance(jobs, new Equipment(List.of(machine), always(setup)));
      long[] allowed =
          LongStream.range(setup, 600)
              .filter(
                  start ->
                      Verifier.violations(
                              instance,
                              new Plan(List.of(new Batch(1, start, start + length, jobs, setup))))
                          .isEmpty())
              .toArray();
      var calendar = new MachineCalendar(machine);

      assertThat(calendar.earliestStart(setup, setup, length)).isEqualTo(allowed[0]);
      for (int i = 1; i < allowed.length; i++) {
        assertThat(calendar.earliestStart(allowed[i - 1] + 1, setup, length)).isEqualTo(allowed[i]);
        assertThat(calendar.latestStart(allowed[i] - 1, setup, length)).isEqualTo(allowed[i - 1]);
      }
    }
  }

  @Test
  void aNightShiftIsAnHourShorterInSpringAndAnHourLongerInAutumn() {
    // Tick 0 is noon on the Saturday before the clocks change.
    var spring =
        new MachineCalendar(OVEN.withShifts(daily("22:00", "06:00", "2026-03-28T11:00:00Z")));
    var autumn =
        new MachineCalendar(OVEN.withShifts(daily("22:00", "06:00", "2026-10-24T10:00:00Z")));

    assertThat(spring.outsideShifts(0, 30))
        .containsExactly(new Downtime(0, 10), new Downtime(17, 30));
    assertThat(autumn.outsideShifts(0, 30))
        .containsExactly(new Downtime(0, 10), new Downtime(19, 30));
  }

  @Test
  void overlappingDowntimeIsMerged() {
    Machine machine =
        OVEN.withDowntime(
            List.of(
                new Downtime(8, 12), new Downtime(30, 30), new Downtime(2, 9), new Downtime(3, 4)));

    assertThat(machine.downtime()).containsExactly(new Downtime(2, 12));
  }

  @Test
  void aSetupThatFitsNoShiftIsRefusedUnlessTheMachineNeverNeedsIt() {
    Machine days = OVEN.withShifts(daily("06:00", "14:00", "2026-06-01T00:00:00Z"));
    Setups tenHours = new Setups(Map.of(new Setups.Pair("A", "B"), 10L));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Equipment(List.of(days), tenHours))
        .withMessage(
            "the set-up from A to B cannot both begin and end within the shifts of machine oven");
    assertThat(Equipment.impossibleSetup(List.of(days.withFamilies(Set.of("A"))), tenHours))
        .isEmpty();
    assertThat(Equipment.impossibleSetup(List.of(days), always(20)))
        .as("from one day's shift into the next")
        .isEmpty();
  }
}
