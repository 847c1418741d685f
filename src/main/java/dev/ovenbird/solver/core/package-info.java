/** What every engine needs: counted work, the tolerance, sorting and sets of rows. */
@NullMarked
package dev.ovenbird.solver.core;

import org.jspecify.annotations.NullMarked;
