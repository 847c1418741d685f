/** Proves lower bounds for real ovens. docs/proofs.md says why each holds. */
@NullMarked
package dev.ovenbird.solver.bound;

import org.jspecify.annotations.NullMarked;
