package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;

/**
 * The tests that the real command ran in one JVM. A test's id is its unique id on the JUnit
 * Platform, and its display name in JUnit 4.
 *
 * @param properties the system properties that the build tool set after the JVM had started
 * @param parameters the configuration of the JUnit Platform
 * @param roots the test classes in their order: unique ids, or class names in JUnit 4
 * @param planned the tests that passed the command's filters, whether or not they then ran
 * @param started the tests that ran, in their order
 */
public record Suite(
    Jvm jvm,
    Map<String, String> properties,
    boolean isJUnit4,
    Map<String, String> parameters,
    Set<String> roots,
    Set<String> planned,
    Set<String> started)
    implements Serializable {
  public boolean usesSpring() {
    return jvm.hasLibrary("spring-test-");
  }
}
