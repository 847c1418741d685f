/**
 * One production line as a state machine: an input or a tick in, decisions out. It is handed the
 * time, as milliseconds in the service and as a file's own ticks in a simulation.
 *
 * <p>{@link dev.ovenbird.line.Line} wires the packages below it, each of which uses only later
 * ones: {@code handler}, {@code lifecycle}, {@code planning}, {@code queue}, {@code output}, {@code
 * state} and {@code input}. {@code view} reads the state for the API.
 */
@NullMarked
package dev.ovenbird.line;

import org.jspecify.annotations.NullMarked;
