package dev.ovenbird.line;

import dev.ovenbird.line.input.Policy;
import dev.ovenbird.line.ledger.Floor;
import dev.ovenbird.line.ledger.Ledger;
import java.util.function.Consumer;

/** One input or one tick of a line. Time stands still while it lasts. */
record Turn(
    Ledger ledger, Summaries summaries, AgendaDraft agenda, Consumer<Decision> outbox, long now) {

  Floor floor() {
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
