package dev.edith.runner.junit;

import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.ProbeEvent;
import dev.edith.runner.junit.model.Serial;
import dev.edith.runner.junit.model.Suite;
import dev.edith.runner.junit.probe.Probe;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the probe recorded in one JVM. */
record JvmLog(Jvm jvm, List<ProbeEvent> events) {
  private static final String JOB = "EDITH_JOB_";

  /** The probe, agents that only measure or debug, and what names the real command's main class. */
  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "-javaagent:.*(jacoco|/boot\\.jar=dev\\.edith).*|-agentlib:jdwp.*|-Djdk\\.module\\.main.*"
              + "|-Djava\\.security\\.manager=worker\\.org\\.gradle\\..*");

  /** The logs in the order in which they were begun, without the JVMs that tests started. */
  static List<JvmLog> readAll(Path scratch) throws IOException {
    List<JvmLog> logs = new ArrayList<>();
    try (Stream<Path> files = Files.list(scratch.resolve(ProbeEvent.FOLDER))) {
      for (Path file : files.sorted().toList()) {
        logs.add(read(file));
      }
    }
    List<Long> testJvms =
        logs.stream().filter(JvmLog::ranTests).map(log -> log.jvm.processes().get(0)).toList();
    logs.removeIf(log -> log.jvm.processes().stream().skip(1).anyMatch(testJvms::contains));
    return logs;
  }

  <T extends ProbeEvent> List<T> all(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  boolean ranTests() {
    return !all(ProbeEvent.TestsBegin.class).isEmpty();
  }

  /** Whether it is a JVM for tests that has asked something other than JUnit to run them. */
  boolean ranOtherTests() {
    return all(ProbeEvent.TestJvm.class).stream()
        .anyMatch(jvm -> jvm.runsTestNg() || all(ProbeEvent.Planned.class).isEmpty());
  }

  /** Equal for the JVMs that the same build or command started, as edith numbers its jobs. */
  Map<String, String> job() {
    Map<String, String> marks = new HashMap<>(jvm.environment());
    marks.keySet().removeIf(name -> !name.startsWith(JOB));
    return marks;
  }

  /** The JVM must have run tests. {@code environment} is the command's, without the probe. */
  Suite suite(Map<String, String> environment, int reruns) {
    ProbeEvent.TestsBegin begin = all(ProbeEvent.TestsBegin.class).get(0);
    Map<String, String> parameters = new HashMap<>();
    all(ProbeEvent.Parameter.class).forEach(each -> parameters.put(each.name(), each.value()));
    List<String> started =
        all(ProbeEvent.Started.class).stream().map(ProbeEvent.Started::id).distinct().toList();
    Set<String> roots = new LinkedHashSet<>();
    Set<String> planned = new HashSet<>(started);
    for (ProbeEvent.Planned plan : all(ProbeEvent.Planned.class)) {
      roots.addAll(plan.roots());
      planned.addAll(plan.ids());
    }
    // The vintage engine calls JUnit 4 while it discovers its tests.
    roots.removeIf(root -> root.startsWith("[engine:") == begin.isJUnit4());
    return new Suite(
        withoutProbe(begin.jvm(), environment),
        begin.isJUnit4(),
        parameters,
        List.copyOf(roots),
        planned,
        started,
        reruns);
  }

  private static Jvm withoutProbe(Jvm jvm, Map<String, String> users) {
    Map<String, String> environment = new HashMap<>(jvm.environment());
    environment.keySet().removeIf(name -> name.startsWith(JOB) || name.equals("EDITH_WORKER"));
    environment.remove(Probe.SAVED_VARIABLE);
    environment.compute(Probe.VARIABLE, (name, value) -> users.get(name));
    List<String> options = new ArrayList<>(jvm.options());
    options.removeIf(option -> option.matches("-Xbootclasspath/a:.*/boot\\.jar"));
    options.removeIf(LEFT_OUT.asMatchPredicate());
    // The JVM will take these from its environment again.
    for (String name : Jvm.OPTION_VARIABLES) {
      Stream.of(environment.getOrDefault(name, "").split("\\s+", 0)).forEach(options::remove);
    }
    return jvm.with(options, jvm.classPath(), environment);
  }

  private static JvmLog read(Path file) throws IOException {
    try (ObjectInputStream in = Serial.reader(Files.newInputStream(file))) {
      JvmLog log = new JvmLog(Serial.read(in, Jvm.class), new ArrayList<>());
      try {
        while (true) {
          log.events.add(Serial.read(in, ProbeEvent.class));
        }
      } catch (EOFException e) {
        return log;
      }
    }
  }
}
