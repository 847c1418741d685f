/** Replays a job file through the service's own line code, on a virtual clock. */
@NullMarked
package dev.ovenbird.sim;

import org.jspecify.annotations.NullMarked;
