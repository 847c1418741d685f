package dev.ovenbird.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;

/**
 * An HTTP address from the settings, with its credentials taken out so that it can be printed.
 *
 * @param base the scheme, host, port and path, without a closing slash
 * @param whole as it was given, but for the credentials
 */
record HttpAddress(String base, String whole, Optional<String> userInfo) {

  /** {@link URI} finds no host in a name with an underscore, which Docker's names often have. */
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:(?<user>[^@]*)@)?(?<server>(?:[\\w.-]+|\\[.+])(?::(?<port>\\d{0,5}))?)");

  private static final int MAX_PORT = 65_535;

  /** A refusal names the setting but never repeats the value, which may hold a password. */
  static HttpAddress parse(String setting, String text) {
    String remedy =
        setting + " must look like http://host:8081, with any user and password percent-encoded.";
    URI url;
    try {
      url = new URI(text);
    } catch (URISyntaxException e) {
      throw new ConfigException(remedy);
    }
    boolean isHttp = "http".equals(url.getScheme()) || "https".equals(url.getScheme());
    Matcher parts = AUTHORITY.matcher(Objects.requireNonNullElse(url.getRawAuthority(), ""));
    if (!isHttp || !parts.matches() || port(parts) > MAX_PORT) {
      throw new ConfigException(remedy);
    }
    String resource = url.getScheme() + "://" + parts.group("server") + url.getRawPath();
    return new HttpAddress(
        resource.replaceAll("/+$", ""),
        url.getRawQuery() == null ? resource : resource + "?" + url.getRawQuery(),
        Optional.ofNullable(parts.group("user"))
            .map(user -> URLDecoder.decode(user.replace("+", "%2B"), UTF_8)));
  }

  private static int port(Matcher parts) {
    return Integer.parseInt("0" + Objects.requireNonNullElse(parts.group("port"), ""));
  }

  @Override
  public String toString() {
    return base;
  }
}
