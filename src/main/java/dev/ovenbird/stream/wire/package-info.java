/** The public events: checked on the way in, and made from a line's decisions on the way out. */
@NullMarked
package dev.ovenbird.stream.wire;

import org.jspecify.annotations.NullMarked;
