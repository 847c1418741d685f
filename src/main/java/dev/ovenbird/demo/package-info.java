/** Connects simulated plants to the service through Kafka, for {@code demo} and {@code dev}. */
@NullMarked
package dev.ovenbird.demo;

import org.jspecify.annotations.NullMarked;
