package dev.ovenbird.ops;

import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the live page's files from the class path. */
final class Page {

  private static final Pattern FILE = Pattern.compile("[a-z-]+\\.([a-z]+)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private Page() {}

  static void send(Context context, String file) throws IOException {
    Matcher name = FILE.matcher(file);
    String type = name.matches() ? TYPES.get(name.group(1)) : null;
    try (InputStream content =
        type == null ? null : Page.class.getResourceAsStream("page/" + file)) {
      if (content == null) {
        throw new NotFoundResponse("The page has no such file.");
      }
      context.contentType(type + "; charset=utf-8").result(content.readAllBytes());
    }
  }
}
