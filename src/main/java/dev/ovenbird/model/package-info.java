/** Jobs, batches and plans. Times are whole ticks of any one unit, counted from an origin at 0. */
@NullMarked
package dev.ovenbird.model;

import org.jspecify.annotations.NullMarked;
