/** Shrinks the paper's problem to a kernel whose size does not depend on the number of jobs. */
@NullMarked
package dev.ovenbird.solver.reduce;

import org.jspecify.annotations.NullMarked;
