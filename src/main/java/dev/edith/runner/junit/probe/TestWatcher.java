package dev.edith.runner.junit.probe;

import dev.edith.runner.junit.model.JvmLog;
import dev.edith.runner.junit.model.JvmLog.Part;
import dev.edith.runner.junit.model.JvmLog.Tests;
import dev.edith.runner.junit.model.Suite;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows JUnit in a test JVM. */
final class TestWatcher {
  private final JvmReader jvm;
  private final Consumer<Serializable> log;
  private final Map<String, String> parameters = new HashMap<>();

  /** The Platform's engine or JUnit 4's tests that have started and not finished. */
  private final Set<Object> open = new HashSet<>();

  /** The listener or notifier of the outermost run. */
  private @Nullable Object outermost;

  private @Nullable Suite suite;
  private boolean asksPlatform;

  TestWatcher(JvmReader jvm, Consumer<Serializable> log) {
    this.jvm = jvm;
    this.log = log;
  }

  /** Whether a test has itself called JUnit or a compiler, which is no part of the command. */
  boolean isMadeByTest(Object[] call) {
    return !open.isEmpty() && !Objects.equals(call[0], outermost);
  }

  /** By the methods to watch. */
  Map<String, Probe.Handler> handlers() {
    Map<String, Probe.Handler> all = new HashMap<>();
    Probe.Handler isForTests = call -> log.accept(JvmLog.Fact.IS_FOR_TESTS);
    all.put("org/apache/maven/surefire/booter/ForkedBooter.main", isForTests);
    all.put("org/gradle/api/internal/tasks/testing/worker/TestWorker.execute", isForTests);
    all.put("org/testng/TestNG.run", call -> ranTestNg());
    String request = "org/junit/platform/launcher/core/LauncherDiscoveryRequestBuilder.";
    all.put(
        request + "configurationParameter",
        call -> parameters.put((String) call[1], String.valueOf(call[2])));
    all.put(request + "build", call -> askedPlatform());
    String listener = "org/junit/platform/launcher/core/ExecutionListenerAdapter.";
    all.put(listener + "executionStarted", call -> startedOnPlatform(call[0], call[1]));
    all.put(listener + "executionFinished", call -> open.remove(call[1]));
    all.put("org/junit/runner/Request.aClass", call -> askedJUnit4(call[0]));
    all.put(
        "org/junit/runner/Request.classes", call -> askedJUnit4((Object[]) call[call.length - 1]));
    String notifier = "org/junit/runner/notification/RunNotifier.";
    all.put(notifier + "fireTestStarted", call -> startedInJUnit4(call[0], call[1]));
    all.put(notifier + "fireTestFinished", call -> open.remove(call[1]));
    // With a mutant, an assumption of a whole class may hold, and its tests then run.
    all.put(
        notifier + "fireTestAssumptionFailed",
        call -> plan(Reflection.call(call[1], "getDescription")));
    return all;
  }

  /** Its engine for the Platform discovers tests by a dry run. */
  private void ranTestNg() {
    if (!asksPlatform) {
      log.accept(JvmLog.Fact.RUNS_TESTNG);
    }
  }

  private void askedPlatform() {
    asksPlatform = true;
    log.accept(new Tests(Part.PLANNED, List.of()));
  }

  private void askedJUnit4(Object... classes) {
    List<String> names = Stream.of(classes).map(type -> ((Class<?>) type).getName()).toList();
    log.accept(new Tests(Part.ROOTS, names));
  }

  private void startedOnPlatform(Object listener, Object node)
      throws IOException, ReflectiveOperationException {
    String id = Reflection.text(node, "getUniqueId");
    if (open.isEmpty()) {
      begin(listener, node, false);
      log.accept(new Tests(Part.ROOTS, ids(node, "getChildren")));
      log.accept(new Tests(Part.PLANNED, ids(node, "getDescendants")));
    } else if ((Boolean) Reflection.call(node, "isTest")) {
      log.accept(new Tests(Part.STARTED, List.of(id)));
    }
    if (id.contains("class-template-invocation:")) {
      // The filters saw the tests of a @ParameterizedClass before it had instances.
      List<String> ids = ids(node, "getDescendants");
      ids.replaceAll(each -> each.replaceAll("/\\[class-template-invocation:#\\d+]", ""));
      log.accept(new Tests(Part.PLANNED, ids));
    }
  }

  private static List<String> ids(Object node, String getter) throws ReflectiveOperationException {
    List<String> ids = new ArrayList<>();
    for (Object each : Reflection.list(node, getter)) {
      ids.add(Reflection.text(each, "getUniqueId"));
    }
    return ids;
  }

  private void startedInJUnit4(Object notifier, Object description)
      throws IOException, IllegalAccessException {
    begin(notifier, description, true);
    log.accept(new Tests(Part.STARTED, List.of(description.toString())));
  }

  private void plan(Object description) throws ReflectiveOperationException {
    log.accept(new Tests(Part.PLANNED, List.of(description.toString())));
    for (Object child : Reflection.list(description, "getChildren")) {
      plan(child);
    }
  }

  private void begin(Object listener, Object what, boolean isJUnit4)
      throws IOException, IllegalAccessException {
    outermost = listener;
    open.add(what);
    if (suite == null) {
      suite =
          new Suite(
              jvm.withoutProbe(listener.getClass().desiredAssertionStatus()),
              jvm.properties(),
              isJUnit4,
              parameters,
              new LinkedHashSet<>(),
              new HashSet<>(),
              new LinkedHashSet<>());
      log.accept(suite);
    } else if (suite.isJUnit4() != isJUnit4) {
      log.accept("one JVM runs both JUnit 4 and the JUnit Platform");
    }
  }
}
