/** The waiting jobs, in windows by release time, and the summaries that a replan reads. */
@NullMarked
package dev.ovenbird.line.queue;

import org.jspecify.annotations.NullMarked;
