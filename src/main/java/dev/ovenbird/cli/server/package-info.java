/** The commands that run the service. */
@NullMarked
package dev.ovenbird.cli.server;

import org.jspecify.annotations.NullMarked;
