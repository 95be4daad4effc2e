package dev.edith.result;

/** Hears of a run while it goes on. */
public interface RunListener {
  /** How many results there will be. */
  default void planned(int total) {}

  /** Called as soon as a result is known, from any thread. */
  default void judged(Result result) {}

  /** Called in the order of the results, one call at a time. */
  default void finished(Result result) {}

  /** What the run is busy with while no result comes, such as "running the baseline". */
  default void busy(String phrase) {}

  /** Something that the user should see now, but that is no result. */
  default void note(String text) {}
}
