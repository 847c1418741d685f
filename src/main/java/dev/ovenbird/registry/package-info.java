/** Avro records in Confluent's wire format, and a client for its Schema Registry. */
@NullMarked
package dev.ovenbird.registry;

import org.jspecify.annotations.NullMarked;
