/** The commands that talk to a running cluster. */
@NullMarked
package dev.ovenbird.cli.client;

import org.jspecify.annotations.NullMarked;
