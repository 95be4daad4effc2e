package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Cause;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Hears from a driver how one run goes, and keeps its first failure. */
final class TestRun {
  private static final int OUTPUT_CHARACTERS = 3_000;
  private static final Pattern FRAMEWORK_FRAME =
      Pattern.compile(
          "\tat (org\\.junit\\.|(java\\.base/)?(jdk\\.internal|java\\.(lang\\.(reflect|Thread)|util))"
              + "|dev\\.edith\\.runner\\.junit\\.(fork|boot)\\.).*\n");

  private final ForkSetup setup;
  private final LineCoverage coverage;
  private final LoopGuard guard = new LoopGuard(error -> fail(Cause.ENDLESS_LOOP, error));
  private final List<ForkReport.Ran> ran = new ArrayList<>();
  private final Set<String> excluded = new HashSet<>();

  /** For code between tests, which may be the setup of any of them. */
  private final long mostTurns;

  private volatile ForkReport.@Nullable Failure failure;
  private volatile String current = "";
  private long start;

  TestRun(ForkSetup setup, LineCoverage coverage) {
    this.setup = setup;
    this.coverage = coverage;
    mostTurns = setup.turns().values().stream().max(Long::compare).orElse(0L);
  }

  /** Forgets any failure so far. */
  void begin() {
    guard.resume();
    Callbacks.beforeTest = this::stopAfterFailure;
    Callbacks.STATIC_STATE.clear();
    failure = null;
    limitLoops(mostTurns);
  }

  /** Whether the real command's filters let this test through. */
  synchronized boolean includes(String id) {
    if (setup.isSurvey() && !setup.suite().planned().contains(id)) {
      excluded.add(id);
    }
    return !excluded.contains(id) && !setup.excluded().contains(id);
  }

  void containerStarted(String id) {
    current = id;
  }

  void testStarted(String id) {
    current = id;
    start = System.nanoTime();
    limitLoops(setup.turns().getOrDefault(id, 0L));
  }

  /** A test also covers what came before it, such as its constructor and its class's setup. */
  synchronized void testFinished(String id, String root) {
    if (setup.isSurvey()) {
      ran.add(
          new ForkReport.Ran(
              new ForkRequest.Pick(id, root),
              (System.nanoTime() - start) / 1000,
              Callbacks.turns,
              coverage.drain(),
              Set.copyOf(Callbacks.STATIC_STATE)));
      Callbacks.turns = 0;
      Callbacks.STATIC_STATE.clear();
    }
    limitLoops(mostTurns);
  }

  void failed(String id, Throwable thrown) {
    fail(id, Cause.ERROR, thrown);
  }

  /** Blames whatever is running. */
  void fail(Cause cause, Throwable thrown) {
    fail(current, cause, thrown);
  }

  ForkReport.@Nullable Failure failure() {
    return failure;
  }

  synchronized ForkReport.Findings findings(boolean startedProcess) {
    return new ForkReport.Findings(
        List.copyOf(ran),
        Set.copyOf(excluded),
        coverage.drain(),
        coverage.executable(),
        startedProcess);
  }

  /** JUnit cannot be cancelled in a way that still runs the tests' clean-up. */
  private void stopAfterFailure() {
    if (failure != null) {
      throw new Stop();
    }
  }

  private void limitLoops(long usualTurns) {
    if (!setup.isSurvey()) {
      guard.reset(usualTurns);
    }
  }

  private synchronized void fail(String id, Cause cause, Throwable thrown) {
    if (failure == null) {
      // Printing calls the project's code, which may fail in turn.
      failure = new ForkReport.Failure(id, cause, thrown.getClass().getName());
      failure = new ForkReport.Failure(id, cause, trace(thrown));
    }
  }

  private static String trace(Throwable thrown) {
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    String text = FRAMEWORK_FRAME.matcher(trace.toString()).replaceAll("");
    return text.substring(0, Math.min(text.length(), OUTPUT_CHARACTERS));
  }

  private static final class Stop extends Error {
    private static final long serialVersionUID = 1;

    Stop() {
      super("an earlier test has failed", null, false, false);
    }
  }
}
