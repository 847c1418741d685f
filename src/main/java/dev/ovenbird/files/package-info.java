/**
 * Reads job files and plants into an instance. {@link dev.ovenbird.files.PlantFiles} finds the
 * tables, {@link dev.ovenbird.files.Plant} reads them, and {@link dev.ovenbird.files.rows.Columns}
 * lists what they hold.
 */
@NullMarked
package dev.ovenbird.files;

import org.jspecify.annotations.NullMarked;
