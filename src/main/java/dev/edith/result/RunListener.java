package dev.edith.result;

import dev.edith.text.Warning;

/** Hears of a run while it goes on. */
public interface RunListener {
  /** How many results there will be. */
  default void planned(int total) {}

  /** Called once for each, from any thread, as soon as there is a result. A mutant's may change. */
  default void judged(Result result) {}

  /** Called in the order of the results, one call at a time. */
  default void finished(Result result) {}

  /** What the run is busy with while no result comes, such as "running the baseline". */
  default void busy(String phrase) {}

  /** A warning that should not wait for the end of the run, where it is listed too. */
  default void warned(Warning warning) {}

  /** Something that the user should see now, but that is no result. */
  default void note(String text) {}
}
