package dev.ovenbird.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ovenbird.testing.Started;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When bin/ovenbird builds, and how it calls Java. Scripts stand in for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      echo build >> builds
      [ ! -e broken ] || { echo 'cannot compile'; exit 1; }
      sleep 0.2
      mkdir -p target/launcher/lib
      touch target/launcher/ovenbird-1.jar
      """;

  @TempDir Path folder;
  private final Map<String, String> variables = new HashMap<>();
  private Path checkout;
  private Path link;

  @BeforeEach
  void layOut() throws IOException {
    checkout = folder.resolve("my checkout");
    Files.createDirectories(checkout.resolve("src/main"));
    Files.createDirectories(checkout.resolve("schemas"));
    Files.createFile(checkout.resolve("pom.xml"));
    Files.createFile(checkout.resolve("src/main/A.java"));
    script(checkout.resolve("bin/ovenbird"), Files.readString(Path.of("bin/ovenbird")));
    script(folder.resolve("tools/bin/mvn"), "#!/bin/sh\n" + MAVEN);
    script(folder.resolve("tools/bin/java"), "#!/bin/sh\nprintf '%s\\n' \"pid=$$\" \"$@\"\n");
    link = Files.createSymbolicLink(folder.resolve("ob"), Path.of("my checkout/bin/ovenbird"));
    variables.put("JAVA_HOME", folder.resolve("tools").toString());
    variables.put("PATH", folder.resolve("tools/bin") + ":" + System.getenv("PATH"));
  }

  @Test
  void buildsOnceAndAgainWhenASourceIsNewer() throws Exception {
    Started first = launch("lag");
    Started atTheSameTime = launch("lag");
    first.ends(0);
    atTheSameTime.ends(0);
    assertThat(launch("lag").ends(0)).doesNotContain("Building");
    assertThat(checkout.resolve("builds")).content().hasLineCount(1);

    Files.setLastModifiedTime(
        checkout.resolve("src/main/A.java"), FileTime.fromMillis(System.currentTimeMillis()));

    assertThat(launch("lag").ends(0)).contains("Building");
  }

  @Test
  void showsAFailedBuildAndTriesAgainNextTime() throws Exception {
    Path broken = Files.createFile(checkout.resolve("broken"));
    assertThat(launch("lag").ends(1)).contains("cannot compile", "the build failed");

    Files.delete(broken);

    assertThat(launch("lag").ends(0)).contains("dev.ovenbird.cli.Main");
  }

  @Test
  void takesOverTheLockOfABuildThatWasKilled() throws Exception {
    Started gone = Started.in(folder, variables, List.of("true"));
    gone.ends(0);
    Path lock = Files.createDirectories(checkout.resolve("target/launcher")).resolve("lock");
    Files.createSymbolicLink(lock, Path.of("" + gone.process().pid()));

    assertThat(launch("lag").ends(0)).contains("dev.ovenbird.cli.Main");
  }

  @Test
  void becomesJavaWithTheUsersOptionsAndArguments() throws Exception {
    variables.put("JAVA_OPTS", "-Xmx64m -XX:+UseG1GC");

    Started started = launch("line", "a b", "*", "");

    assertThat(started.ends(0).lines())
        .contains("pid=" + started.process().pid(), "-Xmx64m", "-XX:+UseG1GC")
        .doesNotContain("-XX:+UseSerialGC")
        .endsWith("dev.ovenbird.cli.Main", "line", "a b", "*", "");
  }

  private Started launch(String... arguments) throws IOException {
    return Started.in(
        folder,
        variables,
        Stream.concat(Stream.of(link.toString()), Stream.of(arguments)).toList());
  }

  private static void script(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }
}
