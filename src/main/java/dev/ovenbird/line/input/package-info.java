/**
 * What the plant tells a line. These records are stored, so changing one changes the stored format.
 */
@NullMarked
package dev.ovenbird.line.input;

import org.jspecify.annotations.NullMarked;
