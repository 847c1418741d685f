package dev.ovenbird.line;

import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.output.Decision;
import dev.ovenbird.line.state.LineState;
import dev.ovenbird.line.state.MachinePool;
import java.util.function.Consumer;

/** One input or one tick of a line. Time stands still while it lasts. */
record Turn(
    LineState ledger,
    Summaries summaries,
    LineStatusDraft agenda,
    Consumer<Decision> outbox,
    long now) {

  MachinePool floor() {
    return ledger.floor();
  }

  Policy policy() {
    return floor().policy();
  }

  void tell(Decision decision) {
    outbox.accept(decision);
  }

  void refuse(String reason) {
    tell(new Decision.Refused(reason));
  }
}
