/** The commands that plan a file of jobs. */
@NullMarked
package dev.ovenbird.cli.planning;

import org.jspecify.annotations.NullMarked;
