package dev.ovenbird.embedded;

import io.javalin.Javalin;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A small schema registry that Confluent's serializers can use. It keeps its schemas on disk, and
 * can stop and start again on the same port and directory.
 */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final String NAME = "the schema registry";

  private final Path directory;
  private final int port;
  private @Nullable Javalin server;

  /** Port 0 picks a free one. Nothing runs until {@link #start}. */
  public EmbeddedRegistry(Path directory, int port) {
    this.directory = directory;
    this.port = Ports.requireFree(port, NAME);
  }

  public String url() {
    return "http://" + Ports.HOST + ":" + port;
  }

  /** Returns once clients can connect. Does nothing if the registry runs. */
  public synchronized void start() {
    if (server != null) {
      return;
    }
    Ports.requireFree(port, NAME);
    var routes = new RegistryRoutes(new SchemaStore(directory));
    server =
        Javalin.create(
                config -> {
                  config.startup.showJavalinBanner = false;
                  config.startup.showOldJavalinVersionWarning = false;
                  routes.addTo(config.routes);
                })
            .start(Ports.HOST, port);
  }

  /** Does nothing if the registry is stopped. */
  public synchronized void stop() {
    if (server != null) {
      server.stop();
      server = null;
    }
  }

  @Override
  public void close() {
    stop();
  }
}
