package dev.ovenbird.config;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.config.ConfigException;

/** Works out the host:port by which other instances reach this one. */
record AdvertisedAddress(Resolver resolver) {

  /** Finds the IP address of a host, or of this one if none is named. */
  interface Resolver {
    InetAddress resolve(Optional<String> host) throws UnknownHostException;
  }

  static final Resolver SYSTEM =
      host -> host.isPresent() ? InetAddress.getByName(host.get()) : InetAddress.getLocalHost();

  private static final Set<String> WILDCARDS = Set.of("0.0.0.0", "::", "[::]");

  /** The chosen host:port, or else the address that this instance listens on. */
  String of(Optional<String> chosen, String listenHost, int listenPort) {
    if (chosen.isPresent()) {
      int colon = chosen.get().lastIndexOf(':');
      return callable(chosen.get().substring(0, colon)) + chosen.get().substring(colon);
    }
    String host = WILDCARDS.contains(listenHost) ? address(Optional.empty()) : listenHost;
    return callable(host) + ":" + listenPort;
  }

  /** Java's HTTP client refuses a name with an underscore, which Docker's names often have. */
  private String callable(String name) {
    String host = name.contains("_") ? address(Optional.of(name)) : name;
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }

  private String address(Optional<String> host) {
    try {
      return resolver.resolve(host).getHostAddress();
    } catch (UnknownHostException e) {
      throw new ConfigException(
          "This host's name does not resolve (%s). Set %s to the host:port that reaches it%s."
              .formatted(
                  e.getMessage(),
                  Settings.HTTP_ADVERTISED,
                  host.isPresent() ? ", with an IP address or a name without underscores" : ""));
    }
  }
}
