package dev.ovenbird.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "90m",
        "1:30:00",
        "1:30",
        "PT90M",
        "pt1h30m",
        "1h30m",
        "1h 30min",
        "1.5 Hours",
        "5400",
        "5400000ms",
        "0.0625d",
        "0.01:30:00",
        "0 days, 1:30:00"
      })
  void readsEverySpellingOfNinetyMinutes(String text) {
    assertThat(Durations.parse(text)).isEqualTo(Duration.ofMinutes(90));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "soon", "-5m", "PT-5M", "1h30", "1:75", "5 parsecs", "999999999999999999w"})
  void refusesTheRestAndShowsWhatWorks(String text) {
    assertThatThrownBy(() -> Durations.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("90m");
  }

  @Property(seed = "1", tries = 300)
  void readsBackWhatItWrites(@ForAll @LongRange(min = 0) long nanos) {
    Duration duration = Duration.ofNanos(nanos);
    assertThat(Durations.parse(Durations.format(duration))).isEqualTo(duration);
  }
}
