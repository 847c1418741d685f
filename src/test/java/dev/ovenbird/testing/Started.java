package dev.ovenbird.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A program that a test started. Both of its outputs go to one file in its working directory. */
public record Started(Process process, Path log) implements AutoCloseable {

  public static Started in(Path directory, Map<String, String> variables, List<String> words)
      throws IOException {
    Path log = Files.createTempFile(directory, "output", ".log");
    var builder = new ProcessBuilder(words).directory(directory.toFile());
    builder.environment().putAll(variables);
    return new Started(builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), log);
  }

  public String output() throws IOException {
    return Files.readString(log);
  }

  public void awaitOutput(String text) throws IOException {
    // Polling the output itself puts it in the message of a timeout.
    await()
        .atMost(TestCluster.PATIENCE)
        .until(this::output, sofar -> !process.isAlive() || sofar.contains(text));
    assertThat(output()).contains(text);
  }

  /** Waits for this exit code, and returns the output. */
  public String ends(int exitCode) throws IOException, InterruptedException {
    assertThat(process.waitFor(TestCluster.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(process.exitValue()).as(output()).isEqualTo(exitCode);
    return output();
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
