/** One class per kind of input. Each decides whether its input applies, and says why not. */
@NullMarked
package dev.ovenbird.line.handler;

import org.jspecify.annotations.NullMarked;
