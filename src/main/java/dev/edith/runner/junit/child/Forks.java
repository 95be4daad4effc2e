package dev.edith.runner.junit.child;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.fork.ForkMain;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkRequest.Isolation;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.PackedJvm;
import dev.edith.runner.junit.model.Serial;
import dev.edith.runner.junit.model.TestNames;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs tests in JVMs of their own, so that losing one leaves the compiler warm. Suites whose JVMs
 * were started alike share a fork, as there may be a suite for each test class.
 */
final class Forks {
  /** Bounds the memory that a project of very many modules takes. */
  private static final int MOST = 24;

  /** A run with new libraries often leaks them, which must not cost the ones that stay loaded. */
  private record Kind(Jvm jvm, boolean sharesLibraries) {}

  private final JavaProject project;
  private final Path scratch;
  private final Map<Kind, Process> idle = new HashMap<>();
  private @Nullable Process busy;
  private boolean stopped;

  Forks(JavaProject project, Path scratch) {
    this.project = project;
    this.scratch = scratch;
  }

  boolean isWarm(ForkRequest request) {
    return request.reloads() && idle.containsKey(kindOf(request));
  }

  private Kind kindOf(ForkRequest request) {
    return new Kind(project.jvm(request.setup()), request.sharesLibraries());
  }

  /** While it is set, every run ends at once. Any thread may call it. */
  synchronized void setStopped(boolean stop) {
    stopped = stop;
    if (stop && busy != null) {
      send(busy, ForkRequest.STOP);
    }
  }

  /** Where a test bypasses the run's class loader, it isolates the suite more, and tries again. */
  ForkReport run(ForkRequest request) throws IOException {
    ForkReport report =
        request.setup().isolation == Isolation.JARS ? runPacked(request) : runOnce(request);
    if (report.ending() == Ending.PASSED_ON_RERUN) {
      throw new Unsupported(TestNames.of(report.running()) + " fails, and passes when it is rerun");
    } else if (report.ending() == Ending.BYPASSED_LOADER) {
      request.setup().isolation =
          request.sharesLibraries() ? Isolation.PROJECT_AND_LIBRARIES : Isolation.JVM;
      return run(request);
    }
    return report;
  }

  private ForkReport runPacked(ForkRequest request) throws IOException {
    PackedJvm packed = project.packed().get(request.setup().suite);
    try {
      packed.repack(request.changed());
      return runOnce(request);
    } finally {
      packed.repack(Set.of());
    }
  }

  private ForkReport runOnce(ForkRequest request) throws IOException {
    Kind kind = kindOf(request);
    Process fork = isWarm(request) ? requireNonNull(idle.remove(kind)) : start(kind.jvm());
    send(fork, request);
    setBusy(fork);
    boolean retire = true;
    try {
      String error = new DataInputStream(fork.getInputStream()).readUTF();
      if (!error.isEmpty()) {
        throw new Unsupported("it breaks down in the JVM of the tests (" + error + ")");
      }
      ForkReport report = Serial.read(fork.getInputStream(), ForkReport.class);
      if (report.ending() == Ending.EXITED
          && !project.exitFails()
          && fork.onExit().join().exitValue() == 0) {
        throw new Unsupported("a test calls System.exit(0)");
      }
      // Suites take turns, so making room for this fork would only push out the next one.
      retire = report.retire() || idle.size() == MOST;
      return report;
    } catch (IOException e) {
      throw new Unsupported("the JVM of the tests crashed");
    } finally {
      setBusy(null);
      if (retire) {
        fork.destroyForcibly().onExit().join();
      } else {
        idle.put(kind, fork);
      }
    }
  }

  private synchronized void setBusy(@Nullable Process fork) {
    busy = fork;
    setStopped(stopped);
  }

  private static void send(Process fork, Serializable message) {
    try {
      fork.getOutputStream().write(Serial.bytes(message));
      fork.getOutputStream().flush();
    } catch (IOException e) {
      // It has ended, and receiving says so.
    }
  }

  private Process start(Jvm jvm) throws IOException {
    List<String> tuning =
        List.of(
            "-Xbootclasspath/a:" + scratch.resolve(Bootstrap.JAR),
            "-javaagent:" + scratch.resolve(Bootstrap.JAR),
            "-XX:MetaspaceSize=128m",
            // Mockito would otherwise start a process to attach its agent.
            "-Djdk.attach.allowAttachSelf=true");
    ProcessBuilder builder =
        new ProcessBuilder("/bin/sh", "-c", "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null >&2")
            .directory(new File(jvm.folder()))
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.command().addAll(jvm.command(ForkMain.class, tuning, scratch));
    // The variables by which edith finds this process's descendants must stay.
    builder.environment().keySet().removeIf(name -> !name.startsWith("EDITH_"));
    builder.environment().putAll(jvm.environment());
    return builder.start();
  }
}
