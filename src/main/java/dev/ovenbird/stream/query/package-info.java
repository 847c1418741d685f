/** Reads lines from outside their stream threads, for the API and the metrics. */
@NullMarked
package dev.ovenbird.stream.query;

import org.jspecify.annotations.NullMarked;
