/** From cells to times: durations, timestamps, and the scale that makes whole ticks of them. */
@NullMarked
package dev.ovenbird.files.time;

import org.jspecify.annotations.NullMarked;
