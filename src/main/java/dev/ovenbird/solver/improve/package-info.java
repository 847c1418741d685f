/** Finds better plans for any ovens, by rebuilding one slice of a schedule at a time. */
@NullMarked
package dev.ovenbird.solver.improve;

import org.jspecify.annotations.NullMarked;
