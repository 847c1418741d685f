package dev.ovenbird.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanningThrottleTest {

  @ParameterizedTest
  @CsvSource({"10, 0.7", "5000, 0.1"})
  void tasksThatAlwaysWantToPlanSplitThePlanningShareEvenly(long inputAge, double share) {
    var pacer = new PlanningThrottle();
    double[] tickets = new double[3];
    double[] planned = new double[3];
    long now = 0;
    while (now < 600_000) {
      pacer.read(now - inputAge, now);
      now += 10;
      for (int task = 0; task < 3; task++) {
        if (pacer.admits(tickets[task], now)) {
          tickets[task] = pacer.charge(Duration.ofMillis(100));
          planned[task] += 100;
          now += 100;
        }
      }
    }

    for (double time : planned) {
      assertThat(time / now).isCloseTo(share / 3, within(0.005));
    }
  }
}
