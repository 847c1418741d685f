package dev.ovenbird.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CommitPaceTest {

  private static final Intervals USUAL = new Intervals(Duration.ofMillis(100));

  private final CommitPace pace = new CommitPace();

  @Test
  void aCommitIsDueAtTheTickNearestToTheInterval() {
    assertThat(pace.commitDue(USUAL, Duration.ofMillis(45), 1_000)).isFalse();
    assertThat(pace.commitDue(USUAL, Duration.ofMillis(95), 1_050)).isTrue();
  }

  @Test
  void noneIsDueInABacklogButOneIsAsSoonAsThatEnds() {
    for (int i = 0; i < 1_000; i++) {
      pace.readLateRecord();
    }

    assertThat(pace.commitDue(USUAL, Duration.ofMillis(200), 1_000)).isFalse();
    assertThat(pace.commitDue(USUAL, Duration.ofMillis(300), 1_100)).isTrue();
  }

  @Test
  void aTrickleOfLateRecordsDelaysNoCommit() {
    for (long now = 0; now < 60_000; now += 100) {
      for (int i = 0; i < 10; i++) {
        pace.readLateRecord();
      }
      assertThat(pace.commitDue(USUAL, Duration.ofMillis(100), now)).isTrue();
    }
  }

  @Test
  void aBacklogNeverShortensTheUsersInterval() {
    Duration second = Duration.ofSeconds(1);
    assertThat(new Intervals(second).commitInBacklog()).isEqualTo(second);
  }
}
