/** Carries the service through broker outages, registry outages and dead stream threads. */
@NullMarked
package dev.ovenbird.stream.recovery;

import org.jspecify.annotations.NullMarked;
