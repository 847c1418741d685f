/** What a line tells the plant. */
@NullMarked
package dev.ovenbird.line.output;

import org.jspecify.annotations.NullMarked;
