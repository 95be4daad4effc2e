package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;

/** What the probe sees in one JVM. Each JVM's log starts with a {@link Jvm}. */
public sealed interface ProbeEvent extends Serializable
    permits Compilation,
        Jvm,
        ProbeEvent.BuildStep,
        ProbeEvent.Processor,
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
   */
  record BuildStep(String name, String phase) implements ProbeEvent {}

  /** An annotation processor has been given work. */
  record Processor(String name) implements ProbeEvent {}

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
