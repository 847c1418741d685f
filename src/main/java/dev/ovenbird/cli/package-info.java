/** The {@code ovenbird} command and its subcommands. */
@NullMarked
package dev.ovenbird.cli;

import org.jspecify.annotations.NullMarked;
