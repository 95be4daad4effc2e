package dev.edith.runner.junit.probe;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JvmLog;
import dev.edith.runner.junit.model.JvmLog.BuildStep;
import dev.edith.runner.junit.model.Serial;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs in every JVM of the baseline, and logs its compilations, build steps and tests. */
public final class Probe {
  /** The variable through which every JVM gets the probe. */
  public static final String VARIABLE = "JAVA_TOOL_OPTIONS";

  /** Holds the user's own value of that variable, if there is one. */
  public static final String SAVED_VARIABLE = "EDITH_USER_JAVA_TOOL_OPTIONS";

  /** Gets the receiver and the arguments of a call. */
  interface Handler {
    void handle(Object[] call) throws IOException, ReflectiveOperationException;
  }

  private final Path folder;
  private final JvmReader jvm = new JvmReader();
  private final TestWatcher tests = new TestWatcher(jvm, this::log);
  private final Map<String, Handler> handlers = tests.handlers();
  private @Nullable OutputStream log;
  private final String firstJob = JvmReader.job();
  private String job = firstJob;
  private long lastGoalEnded = System.currentTimeMillis();

  private Probe(Path scratch) {
    folder = scratch.resolve(JvmLog.FOLDER);
    String javac = "com/sun/tools/javac/";
    handlers.put(javac + "main/Arguments.init", this::ranJavac);
    handlers.put(
        javac + "processing/JavacProcessingEnvironment.callProcessor",
        call -> log(JvmLog.Fact.RUNS_PROCESSOR));
    for (String kind : List.of("SourceFile", "ClassFile", "Resource")) {
      handlers.put(javac + "processing/JavacFiler.create" + kind, this::generated);
    }
    handlers.put("org/jetbrains/kotlin/cli/common/CLICompiler.execImpl", this::ranKotlin);
    handlers.put(
        "org/apache/maven/plugin/internal/DefaultMavenPluginManager.releaseMojo", this::ranMojo);
    handlers.put(
        "org/gradle/api/internal/tasks/execution/ExecuteActionsTaskExecuter.execute",
        this::ranTask);
    if (!Files.exists(scratch.resolve("compiled"))) {
      // The compilers must run even where the classes are current, so all is taken for stale.
      System.setProperty("lastModGranularityMs", Integer.toString(-Integer.MAX_VALUE));
      handlers.put("org/gradle/StartParameter.isRerunTasks", this::rerunTasks);
    }
  }

  public static void start(Path scratch) {
    Probe probe = new Probe(scratch);
    Callbacks.calls = probe::called;
    Instrumentation jvm = requireNonNull(Callbacks.instrumentation);
    jvm.addTransformer(probe.jvm);
    jvm.addTransformer(new CallWatcher(probe.handlers.keySet(), probe::log));
  }

  private synchronized void called(String method, Object[] call) {
    try {
      if (!Files.isDirectory(folder)) {
        // A daemon has outlived the baseline.
        Callbacks.calls = null;
      } else if (!tests.isMadeByTest(call)) {
        requireNonNull(handlers.get(method)).handle(call);
      }
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      log("its probe cannot follow " + method.replaceFirst(".*/", "") + " (" + e + ")");
    }
  }

  private void ranJavac(Object[] call) throws IOException {
    Object files = call.length > 4 ? call[4] : null;
    compiled(CompilerArguments.ofJavac((Iterable<?>) call[2], (Iterable<?>) files));
  }

  private void ranKotlin(Object[] call) throws IOException, ReflectiveOperationException {
    if (call[0].getClass().getSimpleName().equals("K2JVMCompiler")) {
      compiled(CompilerArguments.ofKotlin(call[0], call[3]));
    }
  }

  private void compiled(Compilation compilation) throws IOException {
    log(compilation);
    Files.write(folder.resolveSibling("compiled"), new byte[0]);
  }

  /** Lombok makes an empty source only to get another round. */
  private void generated(Object[] call) {
    if (!call[1].toString().startsWith("lombok.")) {
      log(JvmLog.Fact.GENERATES_FILE);
    }
  }

  private void ranMojo(Object[] call) throws ReflectiveOperationException {
    Object mojo = call[1];
    String goal = Reflection.text(call[2], "getGoal");
    long since = lastGoalEnded;
    lastGoalEnded = System.currentTimeMillis();
    if (mojo != null && !isSet(mojo, "skip") && !isSet(mojo, goal + "Skip")) {
      String name = Reflection.text(call[2], "getArtifactId") + ":" + goal;
      String phase = Reflection.text(call[2], "getLifecyclePhase");
      int reruns = Reflection.field(mojo, "rerunFailingTestsCount") instanceof Integer n ? n : 0;
      boolean ignores = isSet(mojo, "testFailureIgnore");
      log(new BuildStep(name, phase, since, lastGoalEnded, ignores, reruns));
    }
  }

  private static boolean isSet(Object mojo, String field) throws IllegalAccessException {
    return String.valueOf(Reflection.field(mojo, field)).equals("true");
  }

  private void rerunTasks(Object[] call) throws ReflectiveOperationException {
    if (firstJob.equals(JvmReader.job())) {
      Reflection.call(call[0], "setRerunTasks", true);
    }
  }

  private void ranTask(Object[] call) throws ReflectiveOperationException {
    String task = call[1].getClass().getName().replace("_Decorated", "");
    boolean ignores =
        task.endsWith(".testing.Test") && (Boolean) Reflection.call(call[1], "getIgnoreFailures");
    if (!job.equals(JvmReader.job())) {
      job = JvmReader.job();
      log = null;
    }
    // The tasks that make the build's own plug-ins come before any mutant.
    if (!call[1].toString().matches("task ':(buildSrc|build-logic):.*")) {
      log(new BuildStep(task, "", 0, 0, ignores, 0));
    }
  }

  private synchronized void log(Serializable event) {
    try {
      if (log == null) {
        String name = System.currentTimeMillis() + "-" + ProcessHandle.current().pid();
        log = Files.newOutputStream(folder.resolve(name));
        log.write(Serial.bytes(jvm.emptyLog()));
      }
      log.write(Serial.bytes(event));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
