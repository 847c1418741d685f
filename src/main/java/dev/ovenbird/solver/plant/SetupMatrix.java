package dev.ovenbird.solver.plant;

import dev.ovenbird.model.Setups;
import dev.ovenbird.solver.core.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Set-up times by number. A machine's <em>state</em> is what it is set up for. Each family that the
 * set-ups name has a state of its own, and all other families share one, so the table stays small
 * even if every job has its own family.
 */
public final class SetupMatrix {

  /** How many states the jobs' families have. They count from 0. */
  public final int states;

  private final int[] stateOfFamily;
  private final int[] firstState;
  private final long longest;

  /** The rows beyond the jobs' states are for what machines are set up for at first. */
  private final long[][] times;

  SetupMatrix(Setups setups, List<String> families, List<Optional<String>> firstFamilies) {
    Set<String> named = new HashSet<>();
    if (!setups.none()) {
      setups.times().keySet().forEach(pair -> named.addAll(List.of(pair.from(), pair.to())));
    }
    List<Optional<String>> examples = new ArrayList<>();
    stateOfFamily = new int[families.size()];
    int shared = -1;
    for (int family = 0; family < stateOfFamily.length; family++) {
      boolean own = named.contains(families.get(family));
      if (own || shared < 0) {
        stateOfFamily[family] = examples.size();
        shared = own ? shared : examples.size();
        examples.add(Optional.of(families.get(family)));
      } else {
        stateOfFamily[family] = shared;
      }
    }
    states = examples.size();
    Map<Optional<String>, Integer> rows = new HashMap<>();
    for (int state = 0; state < states; state++) {
      rows.put(examples.get(state), state);
    }
    firstState = new int[firstFamilies.size()];
    for (int machine = 0; machine < firstState.length && !named.isEmpty(); machine++) {
      if (rows.putIfAbsent(firstFamilies.get(machine), examples.size()) == null) {
        examples.add(firstFamilies.get(machine));
      }
      firstState[machine] = rows.getOrDefault(firstFamilies.get(machine), 0);
    }
    times = new long[examples.size()][states];
    for (int from = 0; from < times.length; from++) {
      for (int to = 0; to < states && examples.get(from).isPresent(); to++) {
        times[from][to] = setups.between(examples.get(from).get(), examples.get(to).orElseThrow());
      }
    }
    longest = Arrays.stream(times).flatMapToLong(Arrays::stream).max().orElse(0);
  }

  public int stateOf(int family) {
    return stateOfFamily[family];
  }

  /** The state of a machine before its first batch. It may lie beyond the jobs' {@link #states}. */
  public int firstState(int machine) {
    return firstState[machine];
  }

  /** How many states there are with those that only machines begin in. */
  public int allStates() {
    return times.length;
  }

  public long between(int from, int to) {
    return times[from][to];
  }

  public long timeUnit() {
    return Arrays.stream(times)
        .flatMapToLong(Arrays::stream)
        .reduce(0, Times::greatestCommonDivisor);
  }

  public long longest() {
    return longest;
  }
}
