package dev.edith.runner;

/** A way to build and test a mutant on one worker's {@link Workbench}. */
public interface Runner {
  /**
   * Makes one run, which starts as in a fresh copy.
   *
   * @throws Unsupported if it cannot tell what the real command would do
   */
  Observation run(RunRequest request);
}
