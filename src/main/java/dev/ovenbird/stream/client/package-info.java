/** Plain clients of the topics, for commands and simulated plants. */
@NullMarked
package dev.ovenbird.stream.client;

import org.jspecify.annotations.NullMarked;
