package dev.edith.runner.junit.child;

import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.TestNames;
import dev.edith.runner.warm.Unsupported;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers one {@code run} request, once the mutant's classes are on disk.
 *
 * @param changed the classes that differ from the baseline's
 */
record MutantRun(List<SuiteRunner> suites, List<Surveyed.Test> tests, Set<String> changed) {
  /** {@code test} is the index of the test to blame, or -1. */
  private record Failed(int test, ForkReport.Failure failure, boolean usedStaticState) {}

  /**
   * Runs the chosen tests, or the whole suite if there are none. Returns the {@code done} event.
   */
  Map<String, Object> answer(List<Integer> chosen, boolean repeat) throws IOException, Unsupported {
    Failed failed = run(chosen);
    // What earlier tests leave in static fields can hide a fault from the real command.
    if (failed != null
        && !chosen.isEmpty()
        && !changed.isEmpty()
        && failed.usedStaticState()
        && run(List.of()) == null) {
      failed = null;
    }
    if (failed == null) {
      return Map.of("status", "passed");
    }
    boolean endless = failed.failure().cause() == ForkReport.Cause.ENDLESS_LOOP;
    Map<String, Object> done = new HashMap<>();
    done.put("status", endless ? "timeout" : "failed");
    done.put("output", failed.failure().output());
    if (failed.test() < 0) {
      done.put("name", TestNames.of(failed.failure().id()));
      return done;
    }
    done.put("test", failed.test());
    if (repeat && !endless && (chosen.isEmpty() || chosen.get(0) == failed.test())) {
      done.put("again", run(List.of(failed.test())) != null);
    }
    return done;
  }

  private @Nullable Failed run(List<Integer> chosen) throws IOException, Unsupported {
    Map<Integer, List<ForkRequest.Pick>> bySuite = new LinkedHashMap<>();
    for (int suite = 0; chosen.isEmpty() && suite < suites.size(); suite++) {
      bySuite.put(suite, List.of());
    }
    for (int index : chosen) {
      Surveyed.Test test = tests.get(index);
      bySuite.computeIfAbsent(test.suite(), unused -> new ArrayList<>()).add(test.pick());
    }
    for (Map.Entry<Integer, List<ForkRequest.Pick>> each : bySuite.entrySet()) {
      ForkReport report = suites.get(each.getKey()).run(new ForkRequest(each.getValue(), changed));
      ForkReport.Failure failure = report.failure();
      if (failure != null) {
        int test = blame(each.getKey(), failure.id(), chosen);
        return new Failed(test, failure, report.usedStaticState());
      }
    }
    return null;
  }

  /** A class whose setup fails is blamed by its first test. */
  private int blame(int suite, String id, List<Integer> chosen) {
    return Stream.concat(chosen.stream(), IntStream.range(0, tests.size()).boxed())
        .filter(
            test ->
                !id.isEmpty() && tests.get(test).suite() == suite && tests.get(test).isWithin(id))
        .findFirst()
        .orElse(-1);
  }
}
