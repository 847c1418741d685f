package dev.ovenbird.files;

import java.util.List;
import java.util.Optional;

/**
 * What is known of the live line for which jobs are read.
 *
 * @param machineIds empty if the line is not defined, or its definition may not be read
 */
public record LineFacts(Optional<List<String>> machineIds, boolean hasCapacities) {

  public static final LineFacts UNKNOWN = new LineFacts(Optional.empty(), false);
}
