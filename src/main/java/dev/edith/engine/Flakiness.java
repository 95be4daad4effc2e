package dev.edith.engine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How often each witness has passed and has contradicted itself, and what follows for the kills
 * that rest on it.
 *
 * <p>A witness that fails with probability p, whatever the code, fails k runs of a mutant with
 * probability p^k. It hides through n runs that should pass with probability (1-p)^n. So the kills
 * stand once the product is small for every rate in {@link #RATES}. A witness that has been found
 * out gets no credit for hiding, and is held to its observed rate.
 */
final class Flakiness {
  private static final double[] RATES = {0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 1 / 3.0};

  /** The share of mutants that a hidden and a known flaky test may kill: under 1 in 1,000. */
  private static final double HIDDEN_RISK = 0.0005;

  private static final double KNOWN_RISK = 0.0002;

  /** Control runs end the run before a higher rate could matter. */
  private static final double HIGHEST_RATE = 0.5;

  private final Map<Witness, Integer> contradictions = new HashMap<>();
  private final int[] testPasses;

  /** The baseline is the first. */
  private int commandPasses = 1;

  private int warmPasses;

  Flakiness(int tests) {
    testPasses = new int[tests];
  }

  synchronized void controlPassed(Via via) {
    if (via == Via.COMMAND) {
      commandPasses++;
    } else {
      warmPasses++;
    }
  }

  synchronized void passed(List<Integer> tests) {
    tests.forEach(test -> testPasses[test]++);
  }

  /** That counts for single tests, since any failure of theirs would have been looked into. */
  synchronized void passedWithMutant(BitSet notRun) {
    for (int test = 0; test < testPasses.length; test++) {
      testPasses[test] += notRun.get(test) ? 0 : 1;
    }
  }

  /** Returns whether it is the witness's first. */
  synchronized boolean contradicted(Witness witness) {
    return contradictions.merge(witness, 1, Integer::sum) == 1;
  }

  synchronized boolean isFlaky(Witness witness) {
    return contradictions.containsKey(witness);
  }

  /** How many failing runs a kill needs at least. */
  synchronized int failuresNeeded(Witness witness) {
    int failed = contradictions.getOrDefault(witness, 0);
    if (failed == 0) {
      return 1;
    }
    // Two standard errors above the estimate, since few runs say little.
    double runs = failed + passes(witness) + 2.0;
    double estimate = (failed + 1) / runs;
    double rate = estimate + 2 * Math.sqrt(estimate * (1 - estimate) / runs);
    return (int)
        Math.ceil(
            Math.log(KNOWN_RISK) / Math.log(Math.min(HIGHEST_RATE, Math.max(RATES[0], rate))));
  }

  /**
   * By how much, on a logarithmic scale, the risk of a hidden flaky witness exceeds its bound.
   *
   * @param failures for each of its kills, the runs that failed
   * @param unnoticed the share of mutants that it could have killed falsely
   * @param morePasses how many further passes to suppose
   */
  synchronized double excessRisk(
      Witness witness, int[] failures, double unnoticed, int morePasses) {
    double risk = 0;
    for (double rate : RATES) {
      double byChance = Arrays.stream(failures).mapToDouble(k -> Math.pow(rate, k)).sum();
      double hidden = Math.pow(1 - rate, passes(witness) + morePasses);
      risk = Math.max(risk, Math.min(1, unnoticed / (1 - rate)) * hidden * byChance);
    }
    return Math.max(0, Math.log(risk / failures.length / HIDDEN_RISK));
  }

  private int passes(Witness witness) {
    return commandPasses
        + (witness.via() == Via.WARM ? warmPasses : 0)
        + (witness.test() >= 0 ? testPasses[witness.test()] : 0);
  }
}
