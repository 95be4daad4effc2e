package dev.edith.runner.junit.child;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.TestNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the unchanged suites, and tells edith of their tests and what those cover. */
final class Surveyor {
  private final Events events;
  private final TestNames names = new TestNames();
  private final List<Surveyed.Test> tests = new ArrayList<>();
  private final Map<String, BitSet> outsideTests = new HashMap<>();
  private final Map<String, BitSet> executable = new HashMap<>();
  private boolean partial;

  Surveyor(Events events) {
    this.events = events;
  }

  /** Returns the {@code done} event. */
  Map<String, Object> survey(List<SuiteRunner> suites) throws IOException, Unsupported {
    for (int suite = 0; suite < suites.size(); suite++) {
      ForkReport report = suites.get(suite).survey();
      ForkReport.Failure failure = report.failure();
      if (failure != null) {
        return Map.of(
            "status", "failed", "name", TestNames.of(failure.id()), "output", failure.output());
      }
      add(suite, requireNonNull(report.findings()));
    }
    return Map.of(
        "status", "passed",
        "lines", outsideTests,
        "executable", executable,
        "loaded", executable.keySet(),
        "partial", partial);
  }

  List<Surveyed.Test> tests() {
    return tests;
  }

  private void add(int suite, ForkReport.Findings findings) throws IOException {
    // A class that is also part of a suite class runs twice.
    Map<String, ForkReport.Ran> distinct = new LinkedHashMap<>();
    for (ForkReport.Ran ran : findings.tests()) {
      ForkReport.Ran first = distinct.putIfAbsent(ran.test().id(), ran);
      if (first != null) {
        merge(ran.lines(), first.lines());
      }
    }
    for (ForkReport.Ran ran : distinct.values()) {
      tests.add(new Surveyed.Test(suite, ran.test(), ran.staticState()));
      String name = names.next(ran.test().id());
      events.send(
          Map.of("event", "test", "name", name, "micros", ran.micros(), "lines", ran.lines()));
    }
    merge(findings.outsideTests(), outsideTests);
    merge(findings.executable(), executable);
    partial |= findings.startedProcess();
  }

  private static void merge(Map<String, BitSet> from, Map<String, BitSet> into) {
    from.forEach((file, lines) -> into.computeIfAbsent(file, unused -> new BitSet()).or(lines));
  }
}
