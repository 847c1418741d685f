package dev.ovenbird.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ovenbird.testing.TestCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What a command line did, run in this JVM. */
record Called(int exitCode, String out, String err) {

  static Called with(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode = Main.run(new PrintWriter(out), new PrintWriter(err), args);
    return new Called(exitCode, out.toString(), err.toString());
  }

  /** A command line in a JVM of its own, with the given directory for temporary files. */
  static ProcessBuilder process(Path temporary, String... args) {
    ProcessBuilder process =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + temporary,
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    process.command().addAll(List.of(args));
    // The JVM announces these on standard error.
    process.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return process;
  }

  /** With the arguments that lead to this cluster. */
  static Called on(TestCluster cluster, String... args) {
    return with(
        Stream.concat(Stream.of(args), cluster.arguments().stream()).toArray(String[]::new));
  }

  Called successfully() {
    assertThat(exitCode).as(err).isZero();
    return this;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
