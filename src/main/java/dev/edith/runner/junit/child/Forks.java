package dev.edith.runner.junit.child;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Jvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs tests in forks, and replaces those that a run has spoilt. Suites whose JVMs were started
 * alike share one, as there may be a suite for each test class.
 */
final class Forks {
  /** Bounds the memory that a project of very many modules takes. */
  private static final int MOST = 24;

  private final JavaProject project;
  private final Path scratch;
  private final List<Fork> idle = new ArrayList<>();
  private @Nullable Fork busy;
  private boolean stopped;

  Forks(JavaProject project, Path scratch) {
    this.project = project;
    this.scratch = scratch;
  }

  boolean isWarm(ForkSetup setup) {
    return idleFor(setup).isPresent();
  }

  /** While it is set, every run ends at once. Any thread may call it. */
  synchronized void setStopped(boolean stop) {
    stopped = stop;
    if (stop && busy != null) {
      busy.send(ForkRequest.STOP);
    }
  }

  ForkReport run(ForkSetup setup, ForkRequest request) throws IOException, Unsupported {
    Fork fork = idleFor(setup).orElse(null);
    if (fork == null) {
      fork = new Fork(setup, scratch);
    }
    idle.remove(fork);
    fork.configure(setup);
    fork.send(request);
    setBusy(fork);
    boolean retire = true;
    try {
      ForkReport report = fork.receive();
      if (report.ending() == Ending.EXITED && !project.exitFails() && fork.exitCode() == 0) {
        throw new Unsupported("a test calls System.exit(0)");
      }
      // Suites take turns, so making room for this fork would only push out the next one.
      retire = report.retire() || idle.size() == MOST;
      return report;
    } finally {
      setBusy(null);
      if (retire) {
        fork.kill();
      } else {
        idle.add(fork);
      }
    }
  }

  private synchronized void setBusy(@Nullable Fork fork) {
    busy = fork;
    setStopped(stopped);
  }

  private Optional<Fork> idleFor(ForkSetup setup) {
    return idle.stream()
        .filter(
            fork -> setup.reloads() && startsAlike(fork.setup().suite().jvm(), setup.suite().jvm()))
        .findFirst();
  }

  private static boolean startsAlike(Jvm a, Jvm b) {
    return a.home().equals(b.home())
        && a.options().equals(b.options())
        && a.classPath().equals(b.classPath())
        && a.folder().equals(b.folder())
        && a.environment().equals(b.environment());
  }
}
