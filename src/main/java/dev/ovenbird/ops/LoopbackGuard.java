package dev.ovenbird.ops;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.Handler;
import java.util.regex.Pattern;

/**
 * Keeps a server on loopback private. A web site can point its own name at 127.0.0.1 and have a
 * visitor's browser read the answers; the Host header gives that away.
 *
 * @param boundTo the name that the server was told to listen on
 */
record LoopbackGuard(String boundTo) implements Handler {

  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(.+\\.)?localhost|127(\\.\\d{1,3}){3}|\\[[0:]+1]");

  @Override
  public void handle(Context context) {
    String host = context.req().getServerName();
    if (!host.equalsIgnoreCase(boundTo) && !LOOPBACK.matcher(host).matches()) {
      throw new ForbiddenResponse(
          "This server listens on loopback and answers only to localhost. Use that name, or have it"
              + " listen on another address.");
    }
  }
}
