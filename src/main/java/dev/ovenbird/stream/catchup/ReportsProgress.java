package dev.ovenbird.stream.catchup;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works out the time before which every machine report has been applied.
 *
 * <p>One producer's open transaction hides all later records of its partition, whoever wrote them,
 * and a timely STARTED may be among them. So a round counts only once the service has read as far
 * as had been written when the round began. The oldest round that does not count yet is kept, so
 * that time moves on even if some transaction is always open.
 */
final class ReportsProgress {

  private static final Logger log = LoggerFactory.getLogger(ReportsProgress.class);

  /** A producer's transaction times out after a minute, unless it asks for longer. */
  private static final Duration WARN_AFTER = Duration.ofMinutes(2);

  /** Where the partitions ended at this time, open transactions included. */
  private record Mark(long time, Map<TopicPartition, Long> written) {

    List<TopicPartition> unread(Map<TopicPartition, Long> read) {
      return written.entrySet().stream()
          .filter(end -> read.getOrDefault(end.getKey(), 0L) < end.getValue())
          .map(Map.Entry::getKey)
          .toList();
    }
  }

  private long readUpTo;
  private @Nullable Mark oldestUnread;
  private boolean warned;

  /** In epoch milliseconds; 0 until a round counts. */
  long readUpTo() {
    return readUpTo;
  }

  /**
   * Takes note of a catch-up round that has ended.
   *
   * @param began a time before {@code written} was measured
   * @param read how far the round has seen each partition applied
   */
  void roundEnded(long began, Map<TopicPartition, Long> written, Map<TopicPartition, Long> read) {
    advance(read);
    if (oldestUnread == null) {
      oldestUnread = new Mark(began, written);
      advance(read);
    } else if (!warned && began - oldestUnread.time() > WARN_AFTER.toMillis()) {
      warned = true;
      log.warn(
          "An open transaction hides machine reports on {}, so start timeouts are on hold. See docs/cluster.md.",
          oldestUnread.unread(read));
    }
  }

  private void advance(Map<TopicPartition, Long> read) {
    if (oldestUnread != null && oldestUnread.unread(read).isEmpty()) {
      readUpTo = oldestUnread.time();
      oldestUnread = null;
      warned = false;
    }
  }
}
