package dev.edith.runner.junit.model;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the probe saw in one JVM. Its file holds this record without events, and then each event: a
 * {@link Compilation}, one of the types below, the {@link Suite} as its first test finds it, or a
 * string that says what the probe could not record.
 *
 * @param processes its own process id, and then those of its ancestors
 * @param job equal for the JVMs that the same build or command started
 */
public record JvmLog(
    List<Long> processes, String job, String home, List<String> options, List<Serializable> events)
    implements Serializable {
  /** The folder of the logs, within the scratch folder. */
  public static final String FOLDER = "probe";

  /**
   * A Maven goal that was not skipped, as {@code plugin:goal}, or the class of a Gradle task.
   *
   * @param phase of Maven's lifecycle, or empty
   * @param since when the goal before it ended, in milliseconds
   * @param until when this goal ended. For a task, both times are 0.
   * @param reruns how often it repeats a test that fails
   */
  public record BuildStep(
      String name, String phase, long since, long until, boolean ignoresFailures, int reruns)
      implements Serializable {}

  /** One of the collections of a {@link Suite}. */
  public enum Part {
    ROOTS,
    PLANNED,
    STARTED
  }

  /** More ids for that part. */
  public record Tests(Part part, List<String> ids) implements Serializable {}

  public enum Fact {
    RUNS_PROCESSOR,
    GENERATES_FILE,
    /** A build tool has started this JVM for tests. */
    IS_FOR_TESTS,
    /** It runs some tests that are known not to go through JUnit. */
    RUNS_TESTNG
  }

  /** The logs in the order in which they were begun, without the JVMs that tests started. */
  public static List<JvmLog> readAll(Path scratch) throws IOException {
    List<JvmLog> logs = new ArrayList<>();
    try (Stream<Path> files = Files.list(scratch.resolve(FOLDER))) {
      for (Path file : files.sorted().toList()) {
        InputStream in = new ByteArrayInputStream(Files.readAllBytes(file));
        JvmLog log = Serial.read(in, JvmLog.class);
        while (in.available() > 0) {
          log.events.add(Serial.read(in, Serializable.class));
        }
        logs.add(log);
      }
    }
    List<Long> testJvms =
        logs.stream().filter(JvmLog::ranTests).map(log -> log.processes.get(0)).toList();
    logs.removeIf(log -> log.processes.stream().skip(1).anyMatch(testJvms::contains));
    return logs;
  }

  public <T> List<T> all(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public boolean ranTests() {
    return !all(Suite.class).isEmpty();
  }

  /** Whether it is a JVM for tests that has asked something other than JUnit to run them. */
  public boolean ranOtherTests() {
    return events.contains(Fact.RUNS_TESTNG)
        || (events.contains(Fact.IS_FOR_TESTS) && all(Tests.class).isEmpty());
  }

  /** The JVM must have run tests. */
  public Suite suite() {
    Suite suite = all(Suite.class).get(0);
    for (Tests more : all(Tests.class)) {
      switch (more.part) {
        case ROOTS -> suite.roots().addAll(more.ids);
        case PLANNED -> suite.planned().addAll(more.ids);
        case STARTED -> suite.started().addAll(more.ids);
      }
    }
    suite.planned().addAll(suite.started());
    // The vintage engine calls JUnit 4 while it discovers its tests.
    suite.roots().removeIf(root -> root.startsWith("[engine:") == suite.isJUnit4());
    return suite;
  }
}
