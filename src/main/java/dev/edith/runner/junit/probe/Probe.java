package dev.edith.runner.junit.probe;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.ProbeEvent;
import dev.edith.runner.junit.model.Serial;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs in every JVM of the baseline, and logs its compilations, build steps and tests. */
public final class Probe {
  /** The variable through which every JVM gets the probe. */
  public static final String VARIABLE = "JAVA_TOOL_OPTIONS";

  /** Holds the user's own value of that variable, if there is one. */
  public static final String SAVED_VARIABLE = "EDITH_USER_JAVA_TOOL_OPTIONS";

  private static final Map<String, Set<String>> WATCHED =
      Map.of(
          "com/sun/tools/javac/main/Arguments", Set.of("init"),
          "com/sun/tools/javac/processing/JavacProcessingEnvironment", Set.of("callProcessor"),
          "com/sun/tools/javac/processing/JavacFiler",
              Set.of("createSourceFile", "createClassFile", "createResource"),
          "org/jetbrains/kotlin/cli/common/CLICompiler", Set.of("execImpl"),
          "org/apache/maven/plugin/internal/DefaultMavenPluginManager", Set.of("releaseMojo"),
          "org/gradle/api/internal/tasks/execution/ExecuteActionsTaskExecuter", Set.of("execute"));

  private final Path folder;
  private final JvmReader jvm = new JvmReader();
  private final TestWatcher tests = new TestWatcher(jvm, this::log);
  private @Nullable ObjectOutputStream log;
  private long lastGoalEnded = System.currentTimeMillis();

  private Probe(Path folder) {
    this.folder = folder;
  }

  public static void start(Path scratch) {
    Probe probe = new Probe(scratch.resolve(ProbeEvent.FOLDER));
    Callbacks.calls = probe::called;
    Map<String, Set<String>> watched = new HashMap<>(WATCHED);
    watched.putAll(TestWatcher.WATCHED);
    if (!Files.exists(scratch.resolve("compiled"))) {
      // The compilers must run even where the classes are current, so all is taken for stale.
      System.setProperty("lastModGranularityMs", Integer.toString(-Integer.MAX_VALUE));
      watched.put("org/gradle/StartParameter", Set.of("isRerunTasks"));
    }
    requireNonNull(Callbacks.instrumentation).addTransformer(probe.jvm);
    requireNonNull(Callbacks.instrumentation)
        .addTransformer(
            new CallWatcher(watched, reason -> probe.log(new ProbeEvent.Unreadable(reason))));
  }

  private synchronized void called(String method, Object[] arguments) {
    try {
      if (!Files.isDirectory(folder)) {
        // A daemon has outlived the baseline.
        Callbacks.calls = null;
      } else if (!calledInBuild(method, arguments)) {
        calledInTests(method, arguments);
      }
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      log(new ProbeEvent.Unreadable("its probe cannot follow " + method + " (" + e + ")"));
    }
  }

  private void calledInTests(String method, Object[] arguments)
      throws IOException, ReflectiveOperationException {
    boolean hadBegun = tests.hasBegun();
    tests.called(method, arguments);
    if (!hadBegun && tests.hasBegun()) {
      hideFromTests();
    }
  }

  private boolean calledInBuild(String method, Object[] arguments)
      throws IOException, ReflectiveOperationException {
    switch (method) {
      case "Arguments.init" -> {
        Object files = arguments.length > 4 ? arguments[4] : null;
        compiled(CompilerArguments.ofJavac((Iterable<?>) arguments[2], (Iterable<?>) files));
      }
      case "JavacProcessingEnvironment.callProcessor" ->
          logUnlessInTest(new ProbeEvent.Processor(false));
      case "JavacFiler.createSourceFile",
          "JavacFiler.createClassFile",
          "JavacFiler.createResource" ->
          // Lombok makes an empty source only to get another round.
          logUnlessInTest(new ProbeEvent.Processor(!arguments[1].toString().startsWith("lombok.")));
      case "CLICompiler.execImpl" -> {
        if (!tests.hasBegun() && arguments[0].getClass().getSimpleName().equals("K2JVMCompiler")) {
          compiled(CompilerArguments.ofKotlin(arguments[0], arguments[3]));
        }
      }
      case "DefaultMavenPluginManager.releaseMojo" -> ranMojo(arguments[1], arguments[2]);
      case "StartParameter.isRerunTasks" ->
          arguments[0]
              .getClass()
              .getMethod("setRerunTasks", boolean.class)
              .invoke(arguments[0], true);
      case "ExecuteActionsTaskExecuter.execute" -> {
        String task = arguments[1].getClass().getName().replace("_Decorated", "");
        boolean ignores =
            task.endsWith(".testing.Test") && Reflection.is(arguments[1], "getIgnoreFailures");
        // The tasks that make the build's own plug-ins come before any mutant.
        if (!arguments[1].toString().matches("task ':(buildSrc|build-logic):.*")) {
          log(new ProbeEvent.BuildStep(task, "", 0, 0, ignores, 0));
        }
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private void ranMojo(Object mojo, Object execution) throws ReflectiveOperationException {
    String goal = Reflection.text(execution, "getGoal");
    long since = lastGoalEnded;
    lastGoalEnded = System.currentTimeMillis();
    if (mojo != null && !Reflection.isSet(mojo, "skip") && !Reflection.isSet(mojo, goal + "Skip")) {
      log(
          new ProbeEvent.BuildStep(
              Reflection.text(execution, "getArtifactId") + ":" + goal,
              Reflection.text(execution, "getLifecyclePhase"),
              since,
              lastGoalEnded,
              Reflection.isSet(mojo, "testFailureIgnore"),
              Reflection.field(mojo, "rerunFailingTestsCount") instanceof Integer count
                  ? count
                  : 0));
    }
  }

  /** A JVM that a test starts would announce the variable on its standard error. */
  private static void hideFromTests() throws ReflectiveOperationException {
    requireNonNull(Callbacks.instrumentation)
        .redefineModule(
            Object.class.getModule(),
            Set.of(),
            Map.of(),
            Map.of("java.util", Set.of(Probe.class.getModule())),
            Set.of(),
            Map.of());
    Field backing = System.getenv().getClass().getDeclaredField("m");
    backing.setAccessible(true);
    @SuppressWarnings("unchecked") // It is the map of which System.getenv() is a view.
    Map<String, String> environment = (Map<String, String>) backing.get(System.getenv());
    String own = environment.remove(SAVED_VARIABLE);
    environment.compute(VARIABLE, (name, value) -> own);
  }

  private void compiled(Compilation compilation) throws IOException {
    logUnlessInTest(compilation);
    Files.write(folder.resolveSibling("compiled"), new byte[0]);
  }

  private void logUnlessInTest(ProbeEvent event) {
    if (!tests.hasBegun()) {
      log(event);
    }
  }

  private synchronized void log(ProbeEvent event) {
    try {
      if (log == null) {
        String name = System.currentTimeMillis() + "-" + ProcessHandle.current().pid();
        log = Serial.writer(Files.newOutputStream(folder.resolve(name)));
        log.writeObject(jvm.read(Object.class));
      }
      log.writeObject(event);
      log.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
