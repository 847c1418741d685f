package dev.ovenbird.ops.api;

import dev.ovenbird.line.view.LineReader;
import dev.ovenbird.line.view.LineView;
import dev.ovenbird.ops.access.ServiceAccess;
import dev.ovenbird.stream.Health;
import dev.ovenbird.stream.query.Lines;
import dev.ovenbird.text.Printable;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Answers for any line: from the stores here, or by asking the instance that holds it. */
public final class Api {

  private static final Duration LIST_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration LINE_TIMEOUT = Duration.ofSeconds(30);

  private final ServiceAccess service;
  private final PeerClient peers = new PeerClient();

  public Api(ServiceAccess service) {
    this.service = service;
  }

  public void status(ApiRequest request) {
    Health health = service.health().get();
    List<ApiResponses.Lag> lag =
        service
            .lag()
            .get()
            .map(
                all ->
                    all.stream().map(it -> new ApiResponses.Lag(it.topic(), it.total())).toList())
            .orElse(null);
    Json.send(
        request.context(),
        new ApiResponses.Status(now(), health.name(), health.description(), health.ready(), lag));
  }

  public void lines(ApiRequest request) {
    boolean complete = hasAllOwnLines();
    Map<URI, CompletableFuture<Optional<HttpResponse<byte[]>>>> asked = new LinkedHashMap<>();
    if (!request.isFromPeer()) {
      try {
        for (URI peer : service.lines().peers()) {
          asked.put(peer, peers.ask(peer, "/api/lines", LIST_TIMEOUT));
        }
      } catch (Lines.Unavailable e) {
        complete = false;
      }
    }

    // Keyed by id, since a line that is moving may be listed at both ends.
    Map<String, ApiResponses.LineSummary> lines = new TreeMap<>();
    for (LineView line : service.activeLines()) {
      lines.put(line.lineId(), LineMapper.summary(line, now()));
    }
    List<ApiResponses.Rejection> unlisted = new ArrayList<>();
    service.inactiveLines().stream().flatMap(LineMapper::rejections).forEach(unlisted::add);
    List<String> unreachable = new ArrayList<>();
    for (var question : asked.entrySet()) {
      Optional<ApiResponses.LineList> theirs =
          question
              .getValue()
              .join()
              .filter(response -> response.statusCode() == 200)
              .flatMap(response -> Json.read(response.body(), ApiResponses.LineList.class));
      theirs.ifPresentOrElse(
          list -> list.lines().forEach(line -> lines.putIfAbsent(line.lineId(), line)),
          () -> unreachable.add(question.getKey().toString()));
      theirs.map(ApiResponses.LineList::unlistedRejections).ifPresent(unlisted::addAll);
      complete &= theirs.map(ApiResponses.LineList::complete).orElse(false);
    }
    Json.send(
        request.context(),
        new ApiResponses.LineList(
            complete,
            unreachable,
            List.copyOf(lines.values()),
            LineMapper.newest(unlisted.stream().distinct())));
  }

  public void line(ApiRequest request) {
    var detail = new LineMapper.Detail(request.count("jobs"), request.parameter("machine"));
    answer(request, "", reader -> LineMapper.line(reader, detail, now()));
  }

  public void loads(ApiRequest request) {
    Optional<String> machineId = request.parameter("machine");
    answer(request, "/loads", reader -> NextLoads.of(reader, machineId, now()));
  }

  public void waiting(ApiRequest request) {
    var page =
        WaitingList.Request.parse(
            request.parameter("only"), request.parameter("from"), request.count("limit"));
    answer(request, "/waiting", reader -> WaitingList.page(reader, page, now()));
  }

  public void find(ApiRequest request) {
    var search = new JobSearch(request.parameter("find").orElse(""));
    Optional<String> from = request.parameter("from");
    answer(request, "/jobs", reader -> search.slice(reader, from, now()));
  }

  public void job(ApiRequest request) {
    String lineId = request.id("line");
    String jobId = request.id("job");
    long now = now();
    answer(
        request,
        "/jobs/-",
        reader ->
            reader
                .job(jobId, now)
                .map(job -> JobMapper.job(lineId, job, now))
                .orElseThrow(
                    () ->
                        new NotFoundResponse(
                            "Line %s has no job %s. It never came, or finished too long ago."
                                .formatted(Printable.quoted(lineId), Printable.quoted(jobId)))));
  }

  /** Answers a request about one line from its stores, here or at the instance that has them. */
  private void answer(ApiRequest request, String belowLine, Function<LineReader, Record> question) {
    String lineId = request.id("line");
    if (!relayedToHolder(
        request, lineId, "/api/lines/-" + belowLine + "?" + request.queryWithIds())) {
      Json.send(request.context(), read(lineId, question));
    }
  }

  private <T> T read(String lineId, Function<LineReader, T> question) {
    return service
        .lines()
        .read(lineId, question)
        .orElseThrow(
            () ->
                // A controller takes "no such line" for "nothing to run", so it must be certain.
                hasAllOwnLines()
                    ? new NotFoundResponse(
                        "There is no line " + Printable.quoted(lineId) + ". See /api/lines.")
                    : new Lines.Unavailable("The service is " + health().description() + "."));
  }

  /** Relays the holder's answer, if the line is held elsewhere. */
  private boolean relayedToHolder(ApiRequest request, String lineId, String pathAndQuery) {
    Optional<URI> holder = holder(lineId);
    if (holder.isEmpty()) {
      return false;
    }
    if (request.isFromPeer()) {
      throw new Lines.Unavailable("The line is moving between instances.");
    }
    HttpResponse<byte[]> answer =
        peers
            .ask(holder.get(), pathAndQuery, LINE_TIMEOUT)
            .join()
            .orElseThrow(
                () ->
                    new Lines.Unavailable(
                        "The instance that holds the line, "
                            + holder.get()
                            + ", does not answer."));
    Context context = request.context();
    answer.headers().firstValue("Retry-After").ifPresent(it -> context.header("Retry-After", it));
    context.status(answer.statusCode()).contentType(Json.CONTENT_TYPE).result(answer.body());
    return true;
  }

  private Optional<URI> holder(String lineId) {
    try {
      return service.lines().holder(lineId);
    } catch (Lines.Unavailable e) {
      // A line that is still here can be shown while others move between instances.
      if (service.lines().line(lineId).isPresent()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Whether every line that is this instance's to hold is among its local ones. */
  private boolean hasAllOwnLines() {
    Health health = health();
    return health == Health.READY || health == Health.CATCHING_UP;
  }

  private Health health() {
    return service.health().get();
  }

  private long now() {
    return service.clock().millis();
  }
}
