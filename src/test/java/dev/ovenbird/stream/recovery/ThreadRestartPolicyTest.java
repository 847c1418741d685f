package dev.ovenbird.stream.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;

class ThreadRestartPolicyTest {

  private static List<Boolean> verdicts(Throwable error, boolean brokerAway, Duration apart) {
    var setbacks = new ThreadRestartPolicy();
    return IntStream.range(0, 5)
        .mapToObj(i -> Instant.EPOCH.plus(apart.multipliedBy(i)))
        .map(now -> setbacks.allowsRestart(error, brokerAway, now))
        .toList();
  }

  @Test
  void aFaultThatKeepsComingBackEndsTheService() {
    assertThat(verdicts(new KafkaException(), false, Duration.ofSeconds(1)))
        .containsExactly(true, true, true, true, false);
    assertThat(verdicts(new KafkaException(), false, Duration.ofHours(1))).containsOnly(true);
  }

  @Test
  void anOutageNeverDoes() {
    assertThat(verdicts(new KafkaException(), true, Duration.ZERO)).containsOnly(true);
    assertThat(verdicts(new KafkaException(new TimeoutException()), false, Duration.ZERO))
        .containsOnly(true);
  }

  @Test
  void runningOutOfMemoryDoesAtOnce() {
    assertThat(verdicts(new KafkaException(new OutOfMemoryError()), true, Duration.ZERO))
        .containsOnly(false);
  }
}
