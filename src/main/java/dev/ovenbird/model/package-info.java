/**
 * Jobs, machines, batches and plans, and the rules of a batch. Times are whole ticks of any one
 * unit, counted from an origin at 0.
 */
@NullMarked
package dev.ovenbird.model;

import org.jspecify.annotations.NullMarked;
