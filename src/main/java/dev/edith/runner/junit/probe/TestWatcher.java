package dev.edith.runner.junit.probe;

import dev.edith.runner.junit.model.ProbeEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows JUnit in a test JVM. It ignores any JUnit run that a test itself starts. */
final class TestWatcher {
  static final Map<String, Set<String>> WATCHED =
      Map.of(
          "org/junit/platform/launcher/core/ExecutionListenerAdapter",
          Set.of("executionStarted", "executionFinished"),
          "org/junit/platform/launcher/core/LauncherDiscoveryRequestBuilder",
          Set.of("configurationParameter", "build"),
          "org/apache/maven/surefire/booter/ForkedBooter",
          Set.of("main"),
          "org/gradle/api/internal/tasks/testing/worker/TestWorker",
          Set.of("execute"),
          "org/testng/TestNG",
          Set.of("run"),
          "org/junit/runner/Request",
          Set.of("aClass", "classes"),
          "org/junit/runner/notification/RunNotifier",
          Set.of("fireTestStarted", "fireTestFinished", "fireTestAssumptionFailed"));

  private final JvmReader jvm;
  private final Consumer<ProbeEvent> log;

  /** The Platform's engine or JUnit 4's tests that have started and not finished. */
  private final Set<Object> open = new HashSet<>();

  /** The listener or notifier of the outermost run. */
  private @Nullable Object outermost;

  private boolean asksPlatform;
  private boolean begun;
  private boolean isPlatform;

  TestWatcher(JvmReader jvm, Consumer<ProbeEvent> log) {
    this.jvm = jvm;
    this.log = log;
  }

  boolean hasBegun() {
    return begun;
  }

  void called(String method, Object[] arguments) throws IOException, ReflectiveOperationException {
    if (arguments[0] == null || (!open.isEmpty() && !arguments[0].equals(outermost))) {
      return;
    }
    Object last = arguments[arguments.length - 1];
    asksPlatform |= method.startsWith("LauncherDiscoveryRequestBuilder.");
    switch (method) {
      case "LauncherDiscoveryRequestBuilder.configurationParameter" ->
          log.accept(new ProbeEvent.Parameter((String) arguments[1], String.valueOf(last)));
      case "LauncherDiscoveryRequestBuilder.build" ->
          log.accept(new ProbeEvent.Planned(List.of(), List.of()));
      case "ForkedBooter.main", "TestWorker.execute" -> log.accept(new ProbeEvent.TestJvm(false));
      case "TestNG.run" -> {
        // Its engine for the Platform discovers tests by a dry run.
        if (!asksPlatform) {
          log.accept(new ProbeEvent.TestJvm(true));
        }
      }
      case "ExecutionListenerAdapter.executionStarted" -> started(arguments[0], last);
      case "ExecutionListenerAdapter.executionFinished" -> open.remove(arguments[1]);
      default -> {
        if (!isPlatform) {
          calledInJUnit4(method, arguments[0], last);
        }
      }
    }
  }

  private void started(Object listener, Object descriptor)
      throws IOException, ReflectiveOperationException {
    if (open.isEmpty()) {
      begin(listener, true);
      open.add(descriptor);
      log.accept(
          new ProbeEvent.Planned(
              ids(descriptor, "getChildren"), ids(descriptor, "getDescendants")));
    } else if (Reflection.is(descriptor, "isTest")) {
      log.accept(new ProbeEvent.Started(Reflection.text(descriptor, "getUniqueId")));
    }
    String id = Reflection.text(descriptor, "getUniqueId");
    if (id.contains("class-template-invocation:")) {
      // The filters saw the tests of a @ParameterizedClass before it had instances.
      List<String> ids = ids(descriptor, "getDescendants");
      ids.replaceAll(each -> each.replaceAll("/\\[class-template-invocation:#\\d+]", ""));
      log.accept(new ProbeEvent.Planned(List.of(), ids));
    }
  }

  private static List<String> ids(Object descriptor, String getter)
      throws ReflectiveOperationException {
    List<String> ids = new ArrayList<>();
    for (Object each : Reflection.list(descriptor, getter)) {
      ids.add(Reflection.text(each, "getUniqueId"));
    }
    return ids;
  }

  private void calledInJUnit4(String method, Object notifier, Object argument)
      throws IOException, ReflectiveOperationException {
    switch (method) {
      case "RunNotifier.fireTestStarted" -> {
        begin(notifier, false);
        open.add(argument);
        log.accept(new ProbeEvent.Started(argument.toString()));
      }
      case "RunNotifier.fireTestFinished" -> open.remove(argument);
      // With a mutant, an assumption of a whole class may hold, and its tests then run.
      case "RunNotifier.fireTestAssumptionFailed" ->
          plan(Reflection.get(argument, "getDescription"));
      case "Request.aClass", "Request.classes" -> {
        for (Object type : argument instanceof Object[] many ? many : new Object[] {argument}) {
          log.accept(new ProbeEvent.Planned(List.of(((Class<?>) type).getName()), List.of()));
        }
      }
      default -> {}
    }
  }

  private void plan(Object description) throws ReflectiveOperationException {
    log.accept(new ProbeEvent.Planned(List.of(), List.of(description.toString())));
    for (Object child : Reflection.list(description, "getChildren")) {
      plan(child);
    }
  }

  private void begin(Object listener, boolean platform) throws IOException {
    outermost = listener;
    if (!begun) {
      begun = true;
      isPlatform = platform;
      log.accept(new ProbeEvent.TestsBegin(jvm.read(listener.getClass()), !platform));
    } else if (platform != isPlatform) {
      log.accept(new ProbeEvent.Unreadable("one JVM runs JUnit 4 and then the JUnit Platform"));
    }
  }
}
