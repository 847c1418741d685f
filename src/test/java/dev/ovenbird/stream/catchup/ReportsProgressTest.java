package dev.ovenbird.stream.catchup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ReportsProgressTest {

  private final ReportsProgress progress = new ReportsProgress();

  @Test
  void standsStillForAsLongAsATransactionHidesReports() {
    assertThat(round(1_000, 5, 5)).isEqualTo(1_000);
    assertThat(round(2_000, 7, 5)).isEqualTo(1_000);
    assertThat(round(3_000, 9, 5)).isEqualTo(1_000);
    assertThat(round(4_000, 10, 10)).isEqualTo(4_000);
  }

  @Test
  void movesOnThoughSomeTransactionIsAlwaysOpen() {
    assertThat(round(1_000, 2, 0)).isZero();
    assertThat(round(2_000, 4, 2)).isEqualTo(1_000);
    assertThat(round(3_000, 6, 4)).isEqualTo(2_000);
  }

  private long round(long began, long written, long read) {
    var partition = new TopicPartition("reports", 0);
    progress.roundEnded(began, Map.of(partition, written), Map.of(partition, read));
    return progress.readUpTo();
  }
}
