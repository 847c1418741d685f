/** From bytes to cells: CSV text and workbooks, their headers, and the numbers in them. */
@NullMarked
package dev.ovenbird.files.table;

import org.jspecify.annotations.NullMarked;
