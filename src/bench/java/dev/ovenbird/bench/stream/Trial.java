package dev.ovenbird.bench.stream;

import dev.ovenbird.embedded.EmbeddedCluster;
import java.nio.file.Path;
import java.util.List;

/**
 * One build, measured on the jobs of one seed.
 *
 * @param directory for the services' state and logs
 */
record Trial(
    Build build, long seed, EmbeddedCluster kafka, Path directory, List<String> jvmOptions) {}
