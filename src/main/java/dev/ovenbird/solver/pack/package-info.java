/** Builds whole schedules of full batches for real ovens, which suits a long backlog. */
@NullMarked
package dev.ovenbird.solver.pack;

import org.jspecify.annotations.NullMarked;
