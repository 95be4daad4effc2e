package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;

/** What the probe sees in one JVM. Each JVM's log starts with a {@link Jvm}. */
public sealed interface ProbeEvent extends Serializable
    permits Compilation,
        Jvm,
        ProbeEvent.BuildStep,
        ProbeEvent.Processor,
        ProbeEvent.TestJvm,
        ProbeEvent.Parameter,
        ProbeEvent.TestsBegin,
        ProbeEvent.Planned,
        ProbeEvent.Started,
        ProbeEvent.Unreadable {
  /** The folder of the logs, within the scratch folder. */
  String FOLDER = "probe";

  /**
   * A Maven goal that was not skipped, as {@code plugin:goal}, or the class of a Gradle task.
   *
   * @param phase of Maven's lifecycle, or empty
   * @param since when the goal before it ended, in milliseconds
   * @param until when this goal ended. For a task, both times are 0.
   * @param reruns how often it repeats a test that fails
   */
  record BuildStep(
      String name, String phase, long since, long until, boolean ignoresFailures, int reruns)
      implements ProbeEvent {}

  /** An annotation processor has been given work, or has generated a file. */
  record Processor(boolean generates) implements ProbeEvent {}

  /**
   * A build tool has started this JVM for tests.
   *
   * @param runsTestNg whether some of those are known not to go through JUnit
   */
  record TestJvm(boolean runsTestNg) implements ProbeEvent {}

  /** A configuration parameter of the JUnit Platform. */
  record Parameter(String name, String value) implements ProbeEvent {}

  /** The JVM as its first test finds it. */
  record TestsBegin(Jvm jvm, boolean isJUnit4) implements ProbeEvent {}

  /**
   * Tests that passed the command's filters, whether or not they then ran.
   *
   * @param roots the test classes, in their order
   */
  record Planned(List<String> roots, List<String> ids) implements ProbeEvent {}

  record Started(String id) implements ProbeEvent {}

  /** Something happened that the probe could not record, so its log is not whole. */
  record Unreadable(String reason) implements ProbeEvent {}
}
