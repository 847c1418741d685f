/** Real ovens as columns, with their schedules and the dispatch rules. */
@NullMarked
package dev.ovenbird.solver.plant;

import org.jspecify.annotations.NullMarked;
