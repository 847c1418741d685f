/** A simulated factory and its machine controllers, which reach the service only through Kafka. */
@NullMarked
package dev.ovenbird.demo;

import org.jspecify.annotations.NullMarked;
