package dev.ovenbird.cli;

import dev.ovenbird.line.input.Policy;
import dev.ovenbird.text.Durations;
import java.time.Duration;
import java.util.ListResourceBundle;

/**
 * The defaults that the help names but other packages define. A description writes {@code
 * ${bundle:default.lead}}.
 */
final class HelpDefaults extends ListResourceBundle {

  @Override
  protected Object[][] getContents() {
    Policy policy = Policy.DEFAULT;
    // Without the prefix, picocli would take each value for the whole description of an option.
    return new Object[][] {
      {"default.epsilon", String.valueOf(policy.epsilon())},
      {"default.lead", duration(policy.lead())},
      {"default.window", duration(policy.window())},
      {"default.look-ahead", duration(policy.lookAhead())},
      {"default.replan-period", duration(policy.replanPeriod())},
      {"default.start-timeout", duration(policy.startTimeout())},
      {"default.max-failures", String.valueOf(policy.maxFailures())},
      {"default.remember", duration(policy.remember())},
    };
  }

  private static String duration(long millis) {
    return Durations.format(Duration.ofMillis(millis));
  }
}
