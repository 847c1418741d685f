/** What the API and the metrics can see of the running service. */
@NullMarked
package dev.ovenbird.ops.access;

import org.jspecify.annotations.NullMarked;
