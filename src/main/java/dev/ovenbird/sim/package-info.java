/**
 * Simulated plants. They speak a line's own inputs, so {@link dev.ovenbird.sim.Simulation} connects
 * one straight to a line on a virtual clock, and {@code demo} connects the same ones through Kafka.
 */
@NullMarked
package dev.ovenbird.sim;

import org.jspecify.annotations.NullMarked;
