package dev.ovenbird.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Print a script with which bash and zsh complete commands and flags.",
      "Try it with: source <(ovenbird completion)"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CompletionCommand implements Runnable {

  @Spec private CommandSpec spec;

  @Override
  public void run() {
    // The script needs Unix line ends, whichever system prints it.
    spec.commandLine().getOut().print(AutoComplete.bash("ovenbird", Main.commandLine()) + "\n");
  }
}
