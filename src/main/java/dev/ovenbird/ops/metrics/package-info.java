/** The Prometheus metrics. */
@NullMarked
package dev.ovenbird.ops.metrics;

import org.jspecify.annotations.NullMarked;
