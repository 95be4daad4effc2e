package dev.edith.engine;

import dev.edith.runner.Observation;

/** What a failure or a hang rests on, and might be flaky: a test, or -1 for the whole suite. */
record Witness(Via via, int test, boolean hangs) {
  static Witness of(Via via, Observation failure) {
    return new Witness(via, failure.culprit(), failure.timedOut());
  }
}
