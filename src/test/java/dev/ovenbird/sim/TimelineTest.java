package dev.ovenbird.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class TimelineTest {

  @Test
  void aTickOfSomeMillisecondsKeepsItsRealLength() {
    Timeline timeline = Timeline.onCalendar(Duration.ofMinutes(1), 100);
    assertThat(timeline.time(103) - timeline.start()).isEqualTo(180_000);
    assertThat(timeline.ticks(timeline.time(103))).isEqualTo(103);
  }

  @Property(seed = "1", tries = 300)
  void whatRunsOnTheCalendarIsFeasibleInTicks(
      @ForAll @LongRange(min = 1, max = 1_000_000_000) long tickNanos,
      @ForAll @LongRange(min = 7, max = 1_000_000) long release,
      @ForAll @LongRange(min = 0, max = 1_000_000) long processing) {
    Timeline timeline = Timeline.onCalendar(Duration.ofNanos(tickNanos), 7);
    long start = timeline.time(release);
    long end = start + timeline.duration(processing);
    assertThat(timeline.onStep(start)).isEqualTo(start);
    assertThat(timeline.ticks(start)).isGreaterThanOrEqualTo(release);
    assertThat(timeline.ticks(end) - timeline.ticks(start)).isGreaterThanOrEqualTo(processing);
  }
}
