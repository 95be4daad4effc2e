package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Changes;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.Suite;
import dev.edith.runner.junit.model.TestNames;
import java.util.BitSet;
import java.util.Collections;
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
  private final boolean hasSpring;
  private final LineCoverage coverage;
  private final SideEffects effects = new SideEffects();
  private final Set<String> excluded = new HashSet<>();

  /** By their ids. A class that is also part of a suite class runs twice, and counts once. */
  private final Map<String, ForkReport.Ran> tests = new LinkedHashMap<>();

  private ForkRequest.@Nullable Pick last;
  private long start;

  CoverageRecorder(Suite suite, LineCoverage coverage) {
    this.suite = suite;
    this.coverage = coverage;
    hasSpring = suite.usesSpring();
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

  synchronized void finished(ForkRequest.Pick what, boolean isTest) {
    ForkRequest.Pick test = isTest ? what : last;
    if (test != null) {
      long micros = Math.max(0, System.nanoTime() - start - effects.takeOwnNanos()) / 1000;
      boolean isSpring = hasSpring && SpringContexts.isUsedBy(test.root());
      // Spring sets system properties for itself.
      Changes changes = effects.drain(!isSpring);
      String fixture = isSpring ? "a Spring context" : TestNames.of(test.root());
      tests.merge(
          test.id(),
          new ForkReport.Ran(test, fixture, micros, coverage.drain(), changes),
          CoverageRecorder::sum);
      last = test;
      start = System.nanoTime();
    }
  }

  synchronized ForkReport.Coverage finish() {
    effects.close();
    return new ForkReport.Coverage(
        List.copyOf(tests.values()),
        Set.copyOf(excluded),
        coverage.drain(),
        coverage.executable(),
        JvmState.startedProcess(),
        effects.changedLibrary(),
        effects.archives());
  }

  private static ForkReport.Ran sum(ForkReport.Ran first, ForkReport.Ran more) {
    more.lines()
        .forEach((file, lines) -> first.lines().computeIfAbsent(file, f -> new BitSet()).or(lines));
    return new ForkReport.Ran(
        first.test(),
        first.fixture(),
        first.micros() + more.micros(),
        first.lines(),
        Collections.max(List.of(first.changes(), more.changes())));
  }
}
