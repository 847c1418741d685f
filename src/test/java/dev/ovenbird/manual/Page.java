package dev.ovenbird.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual, in Markdown. */
record Page(String text) {
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");
  private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!https?:)([^)]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");
  private static final Pattern PROMPT = Pattern.compile("(?m)^\\$ ");

  static Page read(Path file) throws IOException {
    return new Page(Files.readString(file).replace("\r\n", "\n"));
  }

  List<String> links() {
    return inProse(LOCAL_LINK).toList();
  }

  /** The names by which links reach the headings, as GitHub makes them. */
  List<String> anchors() {
    return inProse(HEADING)
        .map(heading -> heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d_ -]", ""))
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }

  /** Those of the {@code console} blocks, which show output, and of the {@code sh} blocks. */
  List<ShownCommand> commands() {
    return CODE_BLOCK.matcher(text).results().flatMap(Page::commandsOf).toList();
  }

  private static Stream<ShownCommand> commandsOf(MatchResult block) {
    String code = block.group(2);
    return switch (block.group(1)) {
      case "sh" ->
          code.lines()
              .map(line -> line.replaceFirst(" +# .*", ""))
              .map(ShownCommand::withAnyOutput);
      case "console" ->
          PROMPT
              .splitAsStream(code)
              .filter(part -> !part.isEmpty())
              .map(part -> part.lines().toList())
              .map(lines -> new ShownCommand(lines.get(0), lines.subList(1, lines.size())));
      default -> Stream.empty();
    };
  }

  private Stream<String> inProse(Pattern pattern) {
    String prose = CODE_BLOCK.matcher(text).replaceAll("");
    return pattern.matcher(prose).results().map(match -> match.group(1));
  }
}
