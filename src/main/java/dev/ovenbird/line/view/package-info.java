/** A line as people and controllers look at it. Nothing here changes a line. */
@NullMarked
package dev.ovenbird.line.view;

import org.jspecify.annotations.NullMarked;
