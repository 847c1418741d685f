package dev.ovenbird.stream.topology;

import dev.ovenbird.events.RejectionKind;
import java.time.Duration;

/** Hears what the service does, for metrics. Called on stream threads, before the commit. */
public interface ServiceListener {

  ServiceListener NONE = new ServiceListener() {};

  default void replanned(String lineId, Duration took) {}

  default void rejected(String topic, RejectionKind kind) {}
}
