/** The classes generated from {@code src/main/avro/stored.avdl}. */
@NullMarked
package dev.ovenbird.stream.stored.avro;

import org.jspecify.annotations.NullMarked;
