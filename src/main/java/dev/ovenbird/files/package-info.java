/** Job files in, as people and spreadsheets save them. */
@NullMarked
package dev.ovenbird.files;

import org.jspecify.annotations.NullMarked;
