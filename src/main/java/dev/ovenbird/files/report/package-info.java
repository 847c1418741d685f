/** Plans out: a table, JSON, CSV or a Gantt chart, in the terms of the file that they came from. */
@NullMarked
package dev.ovenbird.files.report;

import org.jspecify.annotations.NullMarked;
