/** Turns the queue and the machines into a tentative plan. It changes no job and no batch. */
@NullMarked
package dev.ovenbird.line.planning;

import org.jspecify.annotations.NullMarked;
