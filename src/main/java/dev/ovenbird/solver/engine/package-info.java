/** Runs the steps of a solve, for the paper's problem and for real ovens. */
@NullMarked
package dev.ovenbird.solver.engine;

import org.jspecify.annotations.NullMarked;
