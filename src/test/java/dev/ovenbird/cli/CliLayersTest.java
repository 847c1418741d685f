package dev.ovenbird.cli;

import dev.ovenbird.testing.Layers;
import org.junit.jupiter.api.Test;

class CliLayersTest {

  @Test
  void importsPointOneWay() {
    Layers.check("dev.ovenbird.cli", ".", "planning server client", "options");
  }
}
