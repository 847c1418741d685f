/** The Kafka Streams topology and its processors. */
@NullMarked
package dev.ovenbird.stream.topology;

import org.jspecify.annotations.NullMarked;
