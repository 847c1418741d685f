package dev.ovenbird.ops.api;

import dev.ovenbird.line.state.QueuedJob;
import dev.ovenbird.line.state.TableKey;
import dev.ovenbird.line.view.Lateness;
import dev.ovenbird.line.view.LineReader;
import dev.ovenbird.line.view.QueueView;
import dev.ovenbird.text.Printable;
import io.javalin.http.BadRequestResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Pages through a line's queue. A page costs the same wherever in the queue it lies. */
final class WaitingList {

  private static final int DEFAULT_PAGE = 100;
  private static final int MAX_PAGE = 1000;

  /** A place in the queue: the start of a window, and a job's id. */
  private static final Pattern PLACE = Pattern.compile("(-?[0-9]{1,18}):(.*)", Pattern.DOTALL);

  /** Which jobs are listed. */
  enum Filter {
    ALL,
    LATE,
    BLOCKED
  }

  /** Which page is wanted. */
  record Request(Filter filter, Optional<TableKey> from, int limit) {

    static Request parse(Optional<String> only, Optional<String> from, OptionalInt limit) {
      int jobs = limit.orElse(DEFAULT_PAGE);
      if (jobs < 1 || jobs > MAX_PAGE) {
        throw new BadRequestResponse("limit is " + jobs + ". Give 1 to " + MAX_PAGE + ".");
      }
      return new Request(
          only.map(WaitingList::filter).orElse(Filter.ALL), from.map(WaitingList::place), jobs);
    }
  }

  private WaitingList() {}

  static ApiResponses.WaitingJobs page(LineReader reader, Request request, long now) {
    int toRead = request.filter() == Filter.ALL ? request.limit() : LineMapper.MAX_QUEUED_JOBS_READ;
    // The job after the page is the first of the next.
    QueueView queue =
        request
            .from()
            .map(from -> reader.queueFrom(from, toRead + 1, now))
            .orElseGet(() -> reader.queue(toRead + 1, now));
    Set<String> wanted = ids(request.filter(), queue).collect(Collectors.toSet());
    List<QueuedJob> read = queue.waiting();
    List<String> page = new ArrayList<>();
    int next = 0;
    for (; next < Math.min(toRead, read.size()); next++) {
      if (wanted.contains(read.get(next).id())) {
        if (page.size() == request.limit()) {
          break;
        }
        page.add(read.get(next).id());
      }
    }
    return new ApiResponses.WaitingJobs(
        reader.view().lineId(),
        now,
        JobMapper.listed(reader, page, now),
        next < read.size() ? placeOf(read.get(next)) : null);
  }

  private static Stream<String> ids(Filter filter, QueueView queue) {
    return switch (filter) {
      case ALL -> queue.waiting().stream().map(QueuedJob::id);
      case BLOCKED -> queue.blocked().stream().map(QueuedJob::id);
      case LATE ->
          Stream.concat(queue.late().stream(), queue.lateUnplanned().stream()).map(Lateness::jobId);
    };
  }

  private static Filter filter(String name) {
    return switch (name) {
      case "blocked" -> Filter.BLOCKED;
      case "late" -> Filter.LATE;
      default ->
          throw new BadRequestResponse(
              "only is " + Printable.quoted(name) + ". Give blocked or late, or leave it out.");
    };
  }

  private static String placeOf(QueuedJob job) {
    return job.window() + ":" + job.id();
  }

  private static TableKey place(String text) {
    Matcher parts = PLACE.matcher(text);
    if (!parts.matches()) {
      throw new BadRequestResponse(
          "from is " + Printable.quoted(text) + ". Give the value of next from the page before.");
    }
    return new TableKey(Long.parseLong(parts.group(1)), parts.group(2));
  }
}
