package dev.ovenbird.solver.bound;

import static dev.ovenbird.solver.core.Times.FAR;

import dev.ovenbird.solver.plant.PlantColumns;
import dev.ovenbird.solver.plant.PlantSolveState;
import dev.ovenbird.solver.plant.Proof;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Looks for prices of some jobs at which the machines cannot earn them all within the present
 * bound, which raises that bound. It makes the jobs that the machines shun dearer, and those that
 * they run twice cheaper, at a constant total.
 *
 * <p>With many jobs it first moves the prices of a few large groups, which settle quickly, and then
 * refines them in stages.
 */
final class PriceSearch {

  /** Sums of doubles may be off by this share. */
  static final double ROUNDING = 1e-9;

  /** By about how much the first step changes each factor. */
  private static final double FIRST_STEP = 0.07;

  /** It has converged once the groups' factors, which start at 1, move by less than this. */
  private static final double CONVERGED = 2e-4;

  /** It gives up after so many evaluations per group without a better bound. */
  private static final int MAX_FRUITLESS_PER_GROUP = 40;

  /** Up to so many jobs, one stage is quick enough. */
  private static final int MAX_JOBS_FOR_ONE_STAGE = 110;

  /** A stage before the last ends this much sooner. */
  private static final double ROUGHNESS = 15;

  /** After others, the last stage starts near its goal, and so with a shorter step. */
  private static final double LATER_STEP = 0.02;

  /** No job starts a stage at less than this share of its first price, or it could never rise. */
  private static final double MIN_PRICE_SHARE = 0.03;

  final MachineEarnings earnings;

  private final PlantSolveState state;
  private final double[] firstPrice;
  private final double[] prices;
  private final double[] counts;

  private int stage;
  private int[] group = new int[0];

  /** A job's price is this times its group's factor. */
  private double[] basePrice = new double[0];

  private double[] groupTotal = new double[0];
  private SpaceDilation factors = new SpaceDilation(new double[0], 0);
  private double[] bestPrices;
  private double bestShare = Double.POSITIVE_INFINITY;
  private long fruitless;

  PriceSearch(PlantSolveState state, MachineEarnings earnings) {
    this.state = state;
    this.earnings = earnings;
    PlantColumns plant = state.plant;
    int[] jobs = earnings.jobs;
    long capacity = Arrays.stream(plant.capacity).max().orElseThrow();
    double meanSize =
        Arrays.stream(jobs).mapToDouble(job -> plant.size[job]).average().orElseThrow();
    firstPrice =
        Arrays.stream(jobs)
            .mapToDouble(
                job ->
                    plant.length[job]
                        * (capacity == FAR || meanSize == 0
                            ? 1
                            : plant.size[job] / meanSize + 0.01))
            .toArray();
    prices = new double[jobs.length];
    counts = new double[jobs.length];
    bestPrices = firstPrice;
    startStage(jobs.length <= MAX_JOBS_FOR_ONE_STAGE ? PriceGroups.LAST_STAGE : 0);
  }

  private void startStage(int next) {
    double step = next == PriceGroups.LAST_STAGE && stage > 0 ? LATER_STEP : FIRST_STEP;
    stage = next;
    group = PriceGroups.of(state.plant, earnings.jobs, stage);
    basePrice = new double[group.length];
    groupTotal = new double[PriceGroups.count(group)];
    double[] priced = new double[groupTotal.length];
    for (int i = 0; i < group.length; i++) {
      basePrice[i] = Math.max(bestPrices[i], MIN_PRICE_SHARE * firstPrice[i]);
      groupTotal[group[i]] += basePrice[i];
      priced[group[i]] += bestPrices[i];
    }
    Arrays.setAll(priced, each -> priced[each] / groupTotal[each]);
    factors = new SpaceDilation(priced, step * Math.sqrt(priced.length));
    fruitless = 0;
    state.budget.spend(300L * group.length);
  }

  boolean finished() {
    return stage == PriceGroups.LAST_STAGE && stageEnded(1);
  }

  private boolean stageEnded(double roughness) {
    return factors.recentMovement() < CONVERGED * roughness
        || fruitless * roughness > (double) MAX_FRUITLESS_PER_GROUP * (groupTotal.length + 10);
  }

  /** The prices that have come nearest to a better bound. */
  double[] bestPrices() {
    return bestPrices;
  }

  /**
   * What the machines could earn at those prices, as a share of their total. The nearer it is to 1,
   * the more this search promises.
   */
  double bestShare() {
    return bestShare;
  }

  /** Works for about so many steps, and offers each better bound. */
  void work(long effort) {
    long stopAt = state.budget.steps() + effort;
    while (state.open() && state.budget.steps() < stopAt && !finished()) {
      if (stage < PriceGroups.LAST_STAGE && stageEnded(ROUGHNESS)) {
        startStage(stage + 1);
      }
      for (int i = 0; i < prices.length; i++) {
        prices[i] = Math.max(0, basePrice[i] * factors.point[group[i]]);
      }
      double share = shareEarned(state.bound());
      if (share < 1 - ROUNDING) {
        raiseBound();
        bestPrices = prices.clone();
        bestShare = Double.POSITIVE_INFINITY;
        fruitless = 0;
      } else {
        if (share < bestShare) {
          bestShare = share;
          bestPrices = prices.clone();
        }
        fruitless++;
        state.budget.spend(factors.advance(slope()));
      }
    }
  }

  private double shareEarned(long target) {
    state.budget.spend(earnings.aimAt(target));
    state.budget.spend(earnings.cost() + prices.length);
    return earnings.total(prices, counts) / Arrays.stream(prices).sum();
  }

  /** The prices in hand rule out the present bound. They may rule out higher targets too. */
  private void raiseBound() {
    long ruledOut = state.bound();
    long possible = state.objective();
    // In doubling steps until one fails, and then by halves.
    for (long step = 1;
        possible - ruledOut > 1 && state.budget.remains();
        step = Math.min(2 * step, FAR)) {
      long target = ruledOut + Math.min(step, (possible - ruledOut) / 2);
      if (shareEarned(target) < 1 - ROUNDING) {
        ruledOut = target;
      } else {
        possible = target;
      }
    }
    int[] witness =
        IntStream.range(0, prices.length)
            .filter(i -> prices[i] > 0)
            .map(i -> earnings.jobs[i])
            .toArray();
    state.offer(new Proof(ruledOut + 1, witness));
  }

  /**
   * Of the earnings by each group's factor, within the plane on which the total price is constant.
   */
  private double[] slope() {
    double[] slope = new double[groupTotal.length];
    for (int i = 0; i < prices.length; i++) {
      slope[group[i]] += counts[i] * basePrice[i];
    }
    double along = 0;
    double norm = 0;
    for (int each = 0; each < slope.length; each++) {
      along += slope[each] * groupTotal[each];
      norm += groupTotal[each] * groupTotal[each];
    }
    for (int each = 0; each < slope.length; each++) {
      slope[each] -= along / norm * groupTotal[each];
    }
    return slope;
  }
}
