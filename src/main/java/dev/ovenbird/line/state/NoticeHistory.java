package dev.ovenbird.line.state;

import dev.ovenbird.line.input.MachineNotice;
import java.util.List;
import java.util.OptionalLong;

/**
 * What it takes to put one machine's next DOWN or UP in order.
 *
 * @param recent its last notices as they were sent, in order of arrival
 * @param orderedUpTo the latest believable time among them. An earlier notice has been overtaken.
 * @param changedAt when a notice last came, or the machine left the line
 * @param wasInLine false for an id that no definition has had, which is probably mistyped
 */
public record NoticeHistory(
    List<MachineNotice> recent, long orderedUpTo, long changedAt, boolean wasInLine) {

  public static final NoticeHistory EMPTY =
      new NoticeHistory(List.of(), -LineStatus.NEVER, 0, false);

  private static final int MAX_RECENT = 64;

  public NoticeHistory {
    recent = List.copyOf(recent);
  }

  public NoticeHistory with(MachineNotice notice, long now) {
    return new NoticeHistory(
        Recent.append(recent, notice, MAX_RECENT), orderedUpTo, now, wasInLine);
  }

  public NoticeHistory orderedTo(long time) {
    return new NoticeHistory(recent, Math.max(orderedUpTo, time), changedAt, wasInLine);
  }

  public NoticeHistory leavingLine(long now) {
    return new NoticeHistory(recent, orderedUpTo, now, true);
  }

  /**
   * When a breakdown that began at a time ended; now, if no UP is known since. Empty if the history
   * does not reach back that far.
   */
  public OptionalLong endOfBreakdown(long time, long now) {
    if (recent.size() == MAX_RECENT && recent.stream().allMatch(notice -> notice.time() > time)) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        recent.stream()
            .filter(notice -> !notice.down() && notice.time() >= time)
            .mapToLong(MachineNotice::time)
            .reduce(now, Math::min));
  }
}
