package dev.ovenbird.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What the archive holds, and that its docs speak of nothing else. */
class ArchiveIT {

  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)");
  private static final Pattern NEEDS_A_CHECKOUT =
      Pattern.compile("\\bmvn |\\.ci/run|bin/benchmark|\\b(src|target)/|docker (build|compose)");

  /** An entry of THIRD-PARTY.txt: the artifact's id, and the lines below it. */
  private static final Pattern LIBRARY = Pattern.compile(":([^:\\s]+):[^:\\s]+\\)\n((?:  .*\n)*)");

  private static final Set<Path> PATHS = new HashSet<>();
  private static final Map<Path, String> TEXTS = new TreeMap<>();

  @BeforeAll
  static void read() throws IOException {
    Path archive = Path.of(System.getProperty("archive"));
    try (var tar = new TarArchiveInputStream(new GZIPInputStream(Files.newInputStream(archive)))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        Path path = Path.of(entry.getName().replaceFirst("[^/]*/", ""));
        PATHS.add(path);
        if (entry
            .getName()
            .matches("[^/]*/(docs/)?[^/]*\\.md|.*(\\.cmd|(THIRD-PARTY|COPYRIGHTS)\\.txt)")) {
          TEXTS.put(path, new String(tar.readAllBytes(), UTF_8));
        }
      }
    }
  }

  @Test
  void everyLibraryIsListedWithItsLicence() {
    String listed = TEXTS.get(Path.of("licenses/THIRD-PARTY.txt")).replace(':', '-');
    assertThat(PATHS)
        .filteredOn(path -> path.startsWith("lib") && path.toString().endsWith(".jar"))
        .map(path -> path.getFileName().toString().replaceFirst("\\.jar$", ""))
        .filteredOn(name -> !listed.contains(name + ")"))
        .containsExactly("ovenbird");
    assertThat(PATHS).contains(Path.of("licenses/kafka-clients/NOTICE"));
  }

  /** MIT and BSD licences require it. To mend a failure, add to src/assembly/COPYRIGHTS.txt. */
  @Test
  void everyLibraryThatNeedsItsCopyrightNoticeShippedHasOne() {
    List<String> needingOne =
        LIBRARY
            .matcher(TEXTS.get(Path.of("licenses/THIRD-PARTY.txt")))
            .results()
            .filter(
                library ->
                    !library.group(2).contains("Apache") && !library.group(2).contains("EPL"))
            .map(library -> library.group(1))
            .toList();
    assertThat(needingOne).contains("slf4j-api", "re2j");
    List<String> written =
        List.of(TEXTS.get(Path.of("licenses/COPYRIGHTS.txt")).split("[\\s,]+", -1));
    assertThat(needingOne)
        .filteredOn(
            name -> PATHS.stream().noneMatch(path -> path.startsWith(Path.of("licenses", name))))
        .isSubsetOf(written);
  }

  @Test
  void theWindowsLauncherHasWindowsLineEnds() {
    assertThat(TEXTS.get(Path.of("bin/ovenbird.cmd"))).startsWith("@echo off\r\n");
  }

  /** To mend a failure, put the passage between the comments that src/assembly/docs.xml cuts. */
  @Test
  void theDocsMentionOnlyWhatItHolds() {
    assertThat(TEXTS).containsKeys(Path.of("README.md"), Path.of("docs/commands.md"));
    List<String> missing = new ArrayList<>();
    TEXTS.forEach(
        (page, text) -> {
          if (page.toString().endsWith(".md")) {
            LINK.matcher(text)
                .results()
                .filter(link -> !PATHS.contains(page.resolveSibling(link.group(1)).normalize()))
                .forEach(link -> missing.add(page + ": " + link.group(1)));
            NEEDS_A_CHECKOUT
                .matcher(text)
                .results()
                .forEach(it -> missing.add(page + ": " + it.group()));
          }
        });
    assertThat(missing).isEmpty();
  }
}
