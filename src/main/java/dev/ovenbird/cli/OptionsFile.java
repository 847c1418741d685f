package dev.ovenbird.cli;

import dev.ovenbird.cli.options.FileNames;
import dev.ovenbird.files.table.FileBytes;
import dev.ovenbird.files.table.FileText;
import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.CommandSpec;

/** Flags that are kept in a file, one to a line, for {@code --options}. */
final class OptionsFile {

  private static final String FLAG = "--options";
  private static final Pattern LINE = Pattern.compile("(--?[a-z-]+)(?:[=\\s]\\s*(.*))?");

  /** Quotes are not needed, but a line copied from a shell has them around the value or its end. */
  private static final Pattern QUOTED = Pattern.compile("([^=\"']*=)?([\"'])(.*)\\2");

  private OptionsFile() {}

  /**
   * The arguments with each file's flags put in front, where those of the command line override
   * them.
   *
   * @param args the first is the command's name
   */
  static String[] expand(CommandSpec command, String... args) {
    if (command.findOption(FLAG) == null) {
      return args;
    }
    List<String> expanded = new ArrayList<>(List.of(args[0]));
    for (int i = 1; i < args.length && !args[i].equals("--"); i++) {
      if (args[i].startsWith(FLAG + "=")) {
        expanded.addAll(read(args[i].substring(FLAG.length() + 1), command));
      } else if (args[i].equals(FLAG) && i + 1 < args.length) {
        expanded.addAll(read(args[i + 1], command));
      }
    }
    expanded.addAll(List.of(args).subList(1, args.length));
    return expanded.toArray(String[]::new);
  }

  private static List<String> read(String name, CommandSpec command) {
    List<String> lines =
        FileText.of(FileBytes.read(FileNames.path(name)), null).text().lines().toList();
    List<String> flags = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String text = lines.get(i).strip();
      if (text.isEmpty() || text.startsWith("#")) {
        continue;
      }
      Matcher line = LINE.matcher(text);
      if (!line.matches()
          || line.group(1).equals(FLAG)
          || command.findOption(line.group(1)) == null) {
        throw new BadInputException(
            "%s line %d: %s is no flag of %s. Write one to a line, such as --unit h."
                .formatted(name, i + 1, Printable.quoted(text), command.name()));
      }
      String value = line.group(2);
      if (value != null && value.matches(".*\\s--[a-z].*")) {
        throw new BadInputException(
            "%s line %d has more than one flag. Write one to a line.".formatted(name, i + 1));
      }
      flags.add(line.group(1) + (value == null ? "" : "=" + unquoted(value)));
    }
    return flags;
  }

  private static String unquoted(String value) {
    Matcher quoted = QUOTED.matcher(value);
    return quoted.matches() ? quoted.replaceFirst("$1$3") : value;
  }
}
