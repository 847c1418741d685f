/** The Kafka Streams shell around the lines. */
@NullMarked
package dev.ovenbird.stream;

import org.jspecify.annotations.NullMarked;
