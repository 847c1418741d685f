/** Moves jobs and firm batches from stage to stage, and forgets them in the end. */
@NullMarked
package dev.ovenbird.line.lifecycle;

import org.jspecify.annotations.NullMarked;
