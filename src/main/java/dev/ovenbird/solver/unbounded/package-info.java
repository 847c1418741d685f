/** The paper's problem as columns, with its schedules. A batch here holds any number of jobs. */
@NullMarked
package dev.ovenbird.solver.unbounded;

import org.jspecify.annotations.NullMarked;
