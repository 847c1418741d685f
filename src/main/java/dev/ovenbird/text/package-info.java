/**
 * Reading what people type and wording what they read. Needs only the JDK; any package may use it.
 */
@NullMarked
package dev.ovenbird.text;

import org.jspecify.annotations.NullMarked;
