package dev.ovenbird.solver.improve;

/** A way to lower the largest lateness, which offers each better schedule to the solve's state. */
public interface LatenessSearch {

  /** Rebuilds one slice. The best objective must lie above the bound. */
  void step();
}
