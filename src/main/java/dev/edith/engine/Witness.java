package dev.edith.engine;

import dev.edith.runner.Observation;

/**
 * What a failure rests on, and might be flaky.
 *
 * @param test its index, or -1 for the suite as a whole
 * @param hangs whether it hangs rather than fails
 */
record Witness(Via via, int test, boolean hangs) {
  static Witness of(Via via, Observation failure) {
    return new Witness(via, failure.culprit(), failure.timedOut());
  }
}
