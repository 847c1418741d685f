package dev.ovenbird.line.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.state.QueuedJob;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WindowSummaryTest {

  /** Release and processing and delivery add up to a constant, so few jobs cover another. */
  @ParameterizedTest
  @ValueSource(ints = {1, 100, 5_000})
  void staysSmallAndCoversEveryJob(int count) {
    var random = new Random(count);
    List<QueuedJob> jobs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long release = random.nextInt(300_000);
      long delivery = random.nextInt(3_000_000);
      var due = i % 2 == 0 ? OptionalLong.empty() : OptionalLong.of(9_000_000);
      jobs.add(
          new QueuedJob("j" + i, 0, release, 4_000_000 - release - delivery, delivery, 1, due, 0));
    }
    var summary = new WindowSummary(jobs.get(0));

    jobs.forEach(summary::add);

    assertThat(summary.rounded()).isEqualTo(count > WindowSummary.MAX_CELLS);
    assertThat(summary.frontier())
        .hasSizeLessThanOrEqualTo(WindowSummary.MAX_CELLS)
        .allMatch(cell -> jobs.contains(cell.job()));
    assertThat(jobs)
        .allMatch(job -> summary.frontier().stream().anyMatch(cell -> cell.standIn().covers(job)))
        .allMatch(job -> job.processing() >= summary.shortest().processing());
  }
}
