/** Holds back planning and dispatching until waiting input has been applied. */
@NullMarked
package dev.ovenbird.stream.catchup;

import org.jspecify.annotations.NullMarked;
