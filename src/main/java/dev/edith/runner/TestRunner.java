package dev.edith.runner;

/**
 * A way to build and test what lies in one worker's working copy. It says what happened; the rules
 * that make a verdict of that stand above it, once for all runners.
 */
public interface TestRunner extends AutoCloseable {
  /** The first run, of the unchanged code. */
  default TestOutcome baseline(TestRequest request) {
    return run(request);
  }

  TestOutcome run(TestRequest request);

  @Override
  default void close() {}
}
