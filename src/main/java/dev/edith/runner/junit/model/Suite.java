package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The tests that the real command ran in one JVM. A test's id is its unique id on the JUnit
 * Platform, and its display name in JUnit 4.
 *
 * @param parameters the configuration of the JUnit Platform
 * @param roots the test classes in their order: unique ids, or class names in JUnit 4
 * @param planned the tests that passed the command's filters
 * @param started the tests that ran
 * @param reruns how often the build tool repeats a test that fails
 */
public record Suite(
    Jvm jvm,
    boolean isJUnit4,
    Map<String, String> parameters,
    List<String> roots,
    Set<String> planned,
    List<String> started,
    int reruns)
    implements Serializable {
  public Suite in(Jvm other) {
    return new Suite(other, isJUnit4, parameters, roots, planned, started, reruns);
  }

  public boolean usesSpring() {
    return searchPath().anyMatch(entry -> entry.matches(".*/spring-test-[^/]*"));
  }

  /** The entries of the module path, with those that patch a module. */
  public Stream<String> modulePath() {
    return jvm.options().stream()
        .filter(option -> option.matches("--(module-path|patch-module)=.*"))
        .flatMap(option -> Stream.of(option.substring(option.lastIndexOf('=') + 1).split(":", 0)))
        .map(entry -> Path.of(jvm.folder()).resolve(entry).normalize().toString());
  }

  /** Everywhere that the tests' JVM looks for classes. */
  public Stream<String> searchPath() {
    return Stream.concat(modulePath(), jvm.classPath().stream()).distinct();
  }
}
