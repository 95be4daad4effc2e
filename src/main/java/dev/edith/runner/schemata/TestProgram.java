package dev.edith.runner.schemata;

import java.util.List;

/**
 * One process of the real command, which runs tests.
 *
 * @param command shell text that runs it as the real command did, and to which the harness can add
 *     arguments
 */
record TestProgram(String name, String command, Harness harness) {
  /** Runs these of its tests, or all if there are none. */
  String command(List<String> tests, boolean keepGoing) {
    return command + harness.arguments(tests, keepGoing);
  }

  /** The same as one test. */
  TestProgram undivided() {
    return new TestProgram(name, command, Harness.NONE);
  }
}
