package dev.edith.runner.junit.fork;

import dev.edith.runner.CoverageRun.Changes;
import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkRequest.Pick;
import dev.edith.runner.junit.model.Suite;
import dev.edith.runner.junit.model.TestNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Notes what each test of a coverage run takes, covers and changes. What comes before a test, such
 * as its class's set-up, counts as its own, and so does the clean-up after the last of a class.
 */
final class CoverageRecorder {
  private final Suite suite;

  private final LineCoverage coverage;
  private final SideEffects effects = new SideEffects();
  private final Set<String> excluded = new HashSet<>();

  /** By their ids. A class that is also part of a suite class runs twice, and counts once. */
  private final Map<String, ForkReport.Ran> tests = new LinkedHashMap<>();

  private @Nullable Pick last;
  private long start;

  CoverageRecorder(Suite suite, LineCoverage coverage) {
    this.suite = suite;
    this.coverage = coverage;
    effects.open();
  }

  synchronized boolean includes(String id) {
    if (!suite.planned().contains(id)) {
      excluded.add(id);
    }
    return !excluded.contains(id);
  }

  synchronized void started() {
    start = start == 0 ? System.nanoTime() : start;
  }

  synchronized void finished(Pick what, boolean isTest) {
    Pick test = isTest ? what : last;
    if (!isTest && (test == null || !test.root().equals(what.root()))) {
      effects.forget();
    }
    if (test == null) {
      return;
    }
    long micros = Math.max(0, System.nanoTime() - start - effects.ownNanos.getAndSet(0)) / 1000;
    boolean isSpring = suite.usesSpring() && SpringContexts.isUsedBy(test.root());
    String fixture = isSpring ? "a Spring context" : TestNames.of(test.root());
    ForkReport.Ran before =
        tests.getOrDefault(
            test.id(), new ForkReport.Ran(test, fixture, 0, new HashMap<>(), Changes.NOTHING));
    tests.put(
        test.id(),
        new ForkReport.Ran(
            before.test(),
            before.fixture(),
            before.micros() + micros,
            coverage.drainTo(before.lines()),
            // Spring sets system properties for itself.
            effects.drain(before.changes(), !isSpring)));
    last = test;
    start = System.nanoTime();
  }

  synchronized ForkReport.Coverage finish() {
    Callbacks.staticFields = null;
    return new ForkReport.Coverage(
        List.copyOf(tests.values()),
        Set.copyOf(excluded),
        coverage.drainTo(new HashMap<>()),
        coverage.executable(),
        JvmState.startedProcess(),
        effects.changedLibrary,
        Set.copyOf(effects.archives));
  }
}
