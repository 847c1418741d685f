package dev.ovenbird.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** If these matched too much, ManualIT would pass whatever the commands printed. */
class ShownCommandTest {

  @Test
  void dotsStandOnlyForWhatIsLeftOut() {
    Page page = new Page("```console\n$ plan\n1 (a)\n...\nends ... late\n$ next\n```\n");
    ShownCommand plan = page.commands().get(0);

    assertThat(page.commands()).map(ShownCommand::line).containsExactly("plan", "next");
    assertThat(List.of("1 (a)\nends 2h late\n", "1 (a)\n2\n3\nends 5h late\n"))
        .allMatch(plan::shows);
    assertThat(
            List.of(
                "",
                "1 (b)\nends 2h late\n",
                "warning\n1 (a)\nends 2h late\n",
                "1 (a)\nnever ends 2h late\n",
                "1 (a)\nends 2h\n late\n",
                "1 (a)\nends 2h late\nmore\n"))
        .noneMatch(plan::shows);
  }
}
