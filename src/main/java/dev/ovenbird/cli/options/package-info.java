/** Options and process set-up that several kinds of command share. */
@NullMarked
package dev.ovenbird.cli.options;

import org.jspecify.annotations.NullMarked;
