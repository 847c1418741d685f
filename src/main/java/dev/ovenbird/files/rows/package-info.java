/** From rows to jobs and machines: the columns of a plant's five tables, and a reader for each. */
@NullMarked
package dev.ovenbird.files.rows;

import org.jspecify.annotations.NullMarked;
