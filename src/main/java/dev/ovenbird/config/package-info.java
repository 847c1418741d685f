/** The settings, the topics that they name, and making a cluster ready for them. */
@NullMarked
package dev.ovenbird.config;

import org.jspecify.annotations.NullMarked;
