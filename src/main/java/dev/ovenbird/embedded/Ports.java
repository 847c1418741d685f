package dev.ovenbird.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports on the loopback interface. */
public final class Ports {
  static final String HOST = "127.0.0.1";

  private Ports() {}

  /** A port that nothing listens on just now. */
  public static int free() {
    return requireFree(0, "a server");
  }

  /** The port, or a free one for 0. Servers log and halt on a taken port, so we look first. */
  public static int requireFree(int port, String server) {
    try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot use port %d for %s: %s.".formatted(port, server, e.getMessage()), e);
    }
  }
}
