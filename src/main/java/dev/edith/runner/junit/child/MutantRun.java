package dev.edith.runner.junit.child;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.TestNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers one {@code run} request, once the mutant's classes are on disk.
 *
 * @param changed the classes that differ from the baseline's
 */
record MutantRun(List<SuiteRunner> suites, List<Surveyed.Test> tests, Set<String> changed) {
  /**
   * JUnit's own cost for each test that is picked out outweighs most tests. Past these limits it is
   * cheaper to say that they passed, since the whole suite runs next.
   */
  private static final int FEW_TESTS = 43;

  private static final int SHARE_OF_SUITE = 8;

  /** {@code test} is the index of the test to blame, or -1. */
  private record Failed(int test, ForkReport.Failure failure, Set<String> staticState) {}

  /**
   * Runs the chosen tests, or the whole suite if there are none. Returns the {@code done} event.
   */
  Map<String, Object> answer(List<Integer> chosen, boolean repeat) throws IOException, Unsupported {
    int most = Math.max(FEW_TESTS, tests.size() / SHARE_OF_SUITE);
    Failed failed = run(List.of(), chosen.subList(0, Math.min(chosen.size(), most)));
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
    List<ForkRequest.Pick> prelude =
        chosen.isEmpty() || changed.isEmpty() ? List.of() : prelude(failed);
    if (!prelude.isEmpty() || (repeat && !endless)) {
      boolean again = run(prelude, List.of(failed.test())) != null;
      if (!again && !prelude.isEmpty()) {
        // The whole suite will decide.
        return Map.of("status", "passed");
      }
      done.put("again", again);
    }
    return done;
  }

  boolean passes(int test) throws IOException, Unsupported {
    return run(List.of(), List.of(test)) == null;
  }

  /**
   * What earlier tests leave in static fields can hide a fault from the real command. For each
   * class whose state the failing test used, these are its first user, which fills what is filled
   * lazily, and its last user before that test.
   */
  private List<ForkRequest.Pick> prelude(Failed failed) {
    Set<Integer> earlier = new TreeSet<>();
    int suite = tests.get(failed.test()).suite();
    for (String owner : failed.staticState()) {
      int[] users =
          IntStream.range(0, failed.test())
              .filter(
                  i -> tests.get(i).suite() == suite && tests.get(i).staticState().contains(owner))
              .toArray();
      if (users.length > 0) {
        earlier.addAll(List.of(users[0], users[users.length - 1]));
      }
    }
    return earlier.stream().map(test -> tests.get(test).pick()).toList();
  }

  private @Nullable Failed run(List<ForkRequest.Pick> prelude, List<Integer> chosen)
      throws IOException, Unsupported {
    Map<Integer, List<ForkRequest.Pick>> bySuite = new LinkedHashMap<>();
    for (int suite = 0; chosen.isEmpty() && suite < suites.size(); suite++) {
      bySuite.put(suite, List.of());
    }
    for (int index : chosen) {
      Surveyed.Test test = tests.get(index);
      bySuite.computeIfAbsent(test.suite(), unused -> new ArrayList<>()).add(test.pick());
    }
    for (Map.Entry<Integer, List<ForkRequest.Pick>> each : bySuite.entrySet()) {
      ForkReport report =
          suites.get(each.getKey()).run(new ForkRequest(prelude, each.getValue(), changed));
      ForkReport.Failure failure = report.failure();
      if (failure != null) {
        return new Failed(
            blame(each.getKey(), failure.id(), chosen), failure, report.staticState());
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
