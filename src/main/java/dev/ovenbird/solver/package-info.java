/** Instance in, verified plan and proved lower bound out. Needs only the JDK. */
@NullMarked
package dev.ovenbird.solver;

import org.jspecify.annotations.NullMarked;
