package dev.ovenbird.cli;

import dev.ovenbird.text.BadInputException;
import dev.ovenbird.text.Printable;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into one or two lines on standard error, and an exit code. */
final class Failures {

  private static final int MAX_LINE_LENGTH = 600;

  private Failures() {}

  static int reportUsage(ParameterException failure) {
    PrintWriter err = failure.getCommandLine().getErr();
    String message =
        String.valueOf(failure.getMessage())
            .replaceFirst("is not (an int|a long)$", "is not a whole number")
            .replaceFirst("is not a double$", "is not a number");
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    String remedy = "See '" + command + " --help'.";
    if (failure instanceof UnmatchedArgumentException unmatched) {
      if (failure.getCommandLine().getParent() == null && !unmatched.isUnknownOption()) {
        message = "Unknown command: " + Printable.quoted(unmatched.getUnmatched().get(0));
      }
      List<String> suggestions = unmatched.getSuggestions();
      if (!suggestions.isEmpty()) {
        remedy = "Did you mean " + suggestions.get(0) + "? " + remedy;
      }
    }
    err.println("ovenbird: " + Printable.shortened(message, MAX_LINE_LENGTH));
    err.println(remedy);
    return ExitCode.USAGE;
  }

  static int report(Throwable thrown, PrintWriter err) {
    Throwable failure = unwrap(thrown);
    List<String> lines = ("ovenbird: " + describe(failure)).lines().limit(2).toList();
    lines.forEach(line -> err.println(Printable.shortened(line, MAX_LINE_LENGTH)));
    if (System.getenv("OVENBIRD_DEBUG") != null) {
      thrown.printStackTrace(err);
    }
    return failure instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  private static Throwable unwrap(Throwable failure) {
    boolean wrapper =
        failure instanceof ExecutionException
            || failure instanceof CompletionException
            || failure instanceof picocli.CommandLine.ExecutionException
            || (failure instanceof UncheckedIOException
                && String.valueOf(failure.getCause()).equals(failure.getMessage()));
    Throwable cause = failure.getCause();
    return wrapper && cause != null ? unwrap(cause) : failure;
  }

  private static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "out of memory with a heap of %d MiB.\nGive Java more, as in JAVA_OPTS=-Xmx4g."
          .formatted(Runtime.getRuntime().maxMemory() >> 20);
    }
    String message = failure.getMessage();
    if (message == null || failure instanceof Error || failure instanceof NullPointerException) {
      return "internal error: "
          + Printable.of(failure.toString())
          + "\nSet OVENBIRD_DEBUG=1 to see where, and please report it.";
    }
    return message;
  }
}
