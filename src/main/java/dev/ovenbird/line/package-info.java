/**
 * One production line as a state machine: an input or a tick in, decisions out. It is handed the
 * time, as milliseconds in the service and as a file's own ticks in a simulation.
 */
@NullMarked
package dev.ovenbird.line;

import org.jspecify.annotations.NullMarked;
