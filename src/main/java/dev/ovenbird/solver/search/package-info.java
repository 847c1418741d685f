/** The default engine for the paper's problem: backtracking for proofs, local search for plans. */
@NullMarked
package dev.ovenbird.solver.search;

import org.jspecify.annotations.NullMarked;
