/** A Kafka broker and a schema registry inside this JVM, on loopback. */
@NullMarked
package dev.ovenbird.embedded;

import org.jspecify.annotations.NullMarked;
