/** How much of a topic a consumer group has yet to read. */
@NullMarked
package dev.ovenbird.stream.lag;

import org.jspecify.annotations.NullMarked;
