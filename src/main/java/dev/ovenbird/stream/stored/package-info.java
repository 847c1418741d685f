/** A line's state in Kafka Streams state stores: keys, values and their format version. */
@NullMarked
package dev.ovenbird.stream.stored;

import org.jspecify.annotations.NullMarked;
