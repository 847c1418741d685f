package dev.ovenbird.ops.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.text.Printable;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** What a request asks for: the ids in its path, and the parameters in its query. */
public record ApiRequest(Context context) {

  boolean isFromPeer() {
    return context.header(PeerClient.FORWARDED) != null;
  }

  /** The query overrides the path, since no browser will send "." or ".." as a path segment. */
  String id(String name) {
    return Objects.requireNonNullElseGet(context.queryParam(name), () -> context.pathParam(name));
  }

  /** The query with the ids of the path added, for passing the request on to a peer. */
  String queryWithIds() {
    Map<String, String> parameters = new LinkedHashMap<>(context.pathParamMap());
    for (String name : context.queryParamMap().keySet()) {
      parameter(name).ifPresent(value -> parameters.put(name, value));
    }
    return parameters.entrySet().stream()
        .map(it -> encoded(it.getKey()) + "=" + encoded(it.getValue()))
        .collect(Collectors.joining("&"));
  }

  Optional<String> parameter(String name) {
    return Optional.ofNullable(context.queryParam(name));
  }

  OptionalInt count(String name) {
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
