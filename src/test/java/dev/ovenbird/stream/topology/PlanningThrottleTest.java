package dev.ovenbird.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanningThrottleTest {

  @ParameterizedTest
  @CsvSource({"false, 0.7", "true, 0.1"})
  void tasksThatAlwaysWantToPlanSplitThePlanningShareEvenly(boolean inputLate, double share) {
    var throttle = new PlanningThrottle();
    double[] spent = new double[3];
    double[] planned = new double[3];
    long now = 0;
    while (now < 600_000) {
      if (inputLate) {
        throttle.readLateRecord(now);
      }
      now += 10;
      for (int task = 0; task < 3; task++) {
        if (throttle.admits(spent[task], now)) {
          spent[task] = throttle.charge(Duration.ofMillis(100));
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
