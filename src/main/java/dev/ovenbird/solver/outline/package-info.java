/** The dynamic program of Zhao and Li (2022), corrected. */
@NullMarked
package dev.ovenbird.solver.outline;

import org.jspecify.annotations.NullMarked;
