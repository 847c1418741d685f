package dev.ovenbird.manual;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A command in the manual, and the output that is shown for it. There, three dots stand for any
 * text within a line, or on a line of their own for any lines.
 */
record ShownCommand(String line, List<String> output) {
  private static final String DOTS = "...";

  /** These appear or not, depending on the computer's speed and variables. */
  private static final Pattern INCIDENTAL_LINE =
      Pattern.compile("(?m)^(\\d+ of \\d+ jobs assigned|\\d+s: objective .*|.*Picked up J.*)\n");

  static ShownCommand withAnyOutput(String line) {
    return new ShownCommand(line, List.of(DOTS));
  }

  boolean shows(String printed) {
    String pattern = output.stream().map(ShownCommand::patternOf).collect(joining());
    return INCIDENTAL_LINE.matcher(printed).replaceAll("").matches(pattern);
  }

  private static String patternOf(String shown) {
    if (shown.equals(DOTS)) {
      return "(?s:.*?)(?m:^|\\z)";
    }
    return Stream.of(shown.split(Pattern.quote(DOTS), -1))
        .map(Pattern::quote)
        .collect(joining(".*", "", "\n"));
  }

  @Override
  public String toString() {
    return "$ " + line + "\n" + String.join("\n", output);
  }
}
