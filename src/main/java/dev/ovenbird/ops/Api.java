package dev.ovenbird.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.line.view.LineReader;
import dev.ovenbird.line.view.LineView;
import dev.ovenbird.stream.Health;
import dev.ovenbird.stream.query.Lines;
import dev.ovenbird.text.Printable;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Answers for any line: from the stores here, or by asking the instance that holds it. */
final class Api {

  private static final Duration LIST_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration LINE_TIMEOUT = Duration.ofSeconds(30);

  private final ServiceAccess service;
  private final PeerClient peers = new PeerClient();

  Api(ServiceAccess service) {
    this.service = service;
  }

  void status(Context context) {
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
        context,
        new ApiResponses.Status(now(), health.name(), health.description(), health.ready(), lag));
  }

  void lines(Context context) {
    boolean complete = hasAllOwnLines();
    Map<URI, CompletableFuture<Optional<HttpResponse<byte[]>>>> asked = new LinkedHashMap<>();
    if (!forwarded(context)) {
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
        context,
        new ApiResponses.LineList(
            complete,
            unreachable,
            List.copyOf(lines.values()),
            LineMapper.newest(unlisted.stream().distinct())));
  }

  void line(Context context) {
    var detail = new LineMapper.Detail(count(context, "jobs"), parameter(context, "machine"));
    answer(context, "", reader -> LineMapper.line(reader, detail, now()));
  }

  void loads(Context context) {
    Optional<String> machineId = parameter(context, "machine");
    answer(context, "/loads", reader -> NextLoads.of(reader, machineId, now()));
  }

  void waiting(Context context) {
    var request =
        WaitingList.Request.parse(
            parameter(context, "only"), parameter(context, "from"), count(context, "limit"));
    answer(context, "/waiting", reader -> WaitingList.page(reader, request, now()));
  }

  void find(Context context) {
    var search = new JobSearch(parameter(context, "find").orElse(""));
    Optional<String> from = parameter(context, "from");
    answer(context, "/jobs", reader -> search.slice(reader, from, now()));
  }

  void job(Context context) {
    String lineId = id(context, "line");
    String jobId = id(context, "job");
    long now = now();
    answer(
        context,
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
  private void answer(Context context, String belowLine, Function<LineReader, Record> question) {
    String lineId = id(context, "line");
    if (!relayedToHolder(
        context, lineId, "/api/lines/-" + belowLine + "?" + queryWithIds(context))) {
      Json.send(context, read(lineId, question));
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
  private boolean relayedToHolder(Context context, String lineId, String pathAndQuery) {
    Optional<URI> holder = holder(lineId);
    if (holder.isEmpty()) {
      return false;
    }
    if (forwarded(context)) {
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
    answer.headers().firstValue("Retry-After").ifPresent(it -> context.header("Retry-After", it));
    context.status(answer.statusCode()).contentType(Json.CONTENT_TYPE).result(answer.body());
    return true;
  }

  private Optional<URI> holder(String lineId) {
    try {
      return service.lines().holder(lineId);
    } catch (Lines.Unavailable e) {
      // Lines that stay put need not go dark while others move.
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

  private static boolean forwarded(Context context) {
    return context.header(PeerClient.FORWARDED) != null;
  }

  /** The query overrides the path, since no browser will send "." or ".." as a path segment. */
  private static String id(Context context, String name) {
    return Objects.requireNonNullElseGet(context.queryParam(name), () -> context.pathParam(name));
  }

  private static String queryWithIds(Context context) {
    Map<String, String> parameters = new LinkedHashMap<>(context.pathParamMap());
    for (String name : context.queryParamMap().keySet()) {
      parameter(context, name).ifPresent(value -> parameters.put(name, value));
    }
    return parameters.entrySet().stream()
        .map(it -> encoded(it.getKey()) + "=" + encoded(it.getValue()))
        .collect(Collectors.joining("&"));
  }

  private static Optional<String> parameter(Context context, String name) {
    return Optional.ofNullable(context.queryParam(name));
  }

  private static OptionalInt count(Context context, String name) {
    String text = context.queryParam(name);
    if (text == null) {
      return OptionalInt.empty();
    }
    if (!text.matches("[0-9]{1,9}")) {
      throw new BadRequestResponse(
          name + " is " + Printable.quoted(text) + ". Give a count, or leave it out.");
    }
    return OptionalInt.of(Integer.parseInt(text));
  }

  private static String encoded(String id) {
    return URLEncoder.encode(id, UTF_8);
  }
}
