/** What a line remembers. These records are stored, so changing one changes the stored format. */
@NullMarked
package dev.ovenbird.line.state;

import org.jspecify.annotations.NullMarked;
