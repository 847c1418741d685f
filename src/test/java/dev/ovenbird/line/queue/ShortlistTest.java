package dev.ovenbird.line.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.line.state.QueuedJob;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShortlistTest {

  private static final Comparator<QueuedJob> ORDER = Comparator.comparingLong(QueuedJob::release);

  @Test
  void givesTheTrueFirstJobsUntilItSaysThatItIsExhausted() {
    var random = new Random(1);
    var list = new Shortlist(ORDER, 5, 4);
    List<QueuedJob> all = new ArrayList<>();
    int refills = 0;
    for (int i = 0; i < 3_000; i++) {
      if (all.isEmpty() || random.nextInt(100) < 55) {
        all.add(new QueuedJob("j" + i, 0, random.nextInt(50), 1, 0, 1, OptionalLong.empty(), 1));
        list.add(all.get(all.size() - 1));
      } else {
        list.remove(all.remove(random.nextInt(Math.min(12, all.size()))));
      }
      all.sort(ORDER.thenComparing(QueuedJob::id));
      if (list.exhausted()) {
        refills++;
        list = new Shortlist(ORDER, 5, 4);
        all.forEach(list::add);
      }

      assertThat(list.first().toList()).isEqualTo(all.subList(0, Math.min(5, all.size())));
      assertThat(list.reserve().count()).isLessThanOrEqualTo(4);
    }
    assertThat(refills).isBetween(1, 300);
  }
}
