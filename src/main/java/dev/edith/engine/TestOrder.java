package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Observation;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the tests that are worth running first, and those that must come before a test. */
final class TestOrder {
  private static final int RECENT_KILLERS = 3;

  /** A slower test is not worth a guess. */
  private static final long SLOW_MICROS = 1_000_000;

  /** If all the tests before one take no longer, they all run before it. */
  private static final long CHEAP_MICROS = 20_000;

  /** About what a request costs besides its tests. */
  private static final long REQUEST_MICROS = 10_000;

  /** What is known of a test on the unchanged code, outside the whole suite. */
  private enum Needs {
    UNKNOWN,
    /** It passes after its predecessors, and has not failed alone. */
    LITTLE,
    PREDECESSORS,
    WHOLE_SUITE
  }

  private final List<CoverageRun.TestCase> tests;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final long suiteMicros;

  /** For each test, the time of the earlier tests of its process. */
  private final long[] before;

  /** For each test, its time with that of the earlier tests of its file. */
  private final long[] cost;

  private final List<Integer> cheapestFirst;
  private final Needs[] needs;
  private final Map<String, Integer> killerByPlace = new HashMap<>();

  /** For each test, the number of the last kill if that was its own. */
  private final int[] lastKill;

  /** For each test, its least time. The coverage run is cold, and one test loads the framework. */
  private final long[] micros;

  private int kills;

  TestOrder(List<CoverageRun.TestCase> tests) {
    this.tests = tests;
    before = new long[tests.size()];
    cost = new long[tests.size()];
    lastKill = new int[tests.size()];
    needs = new Needs[tests.size()];
    Arrays.fill(needs, Needs.UNKNOWN);
    Map<String, Long> byProcess = new HashMap<>();
    Map<String, Long> byFile = new HashMap<>();
    Map<String, Long> changing = new HashMap<>();
    long[] toConfirm = new long[tests.size()];
    for (int i = 0; i < tests.size(); i++) {
      CoverageRun.TestCase test = tests.get(i);
      indexes.put(test.name(), i);
      before[i] = byProcess.merge(test.process(), test.micros(), Long::sum) - test.micros();
      cost[i] = byFile.merge(test.file(), test.micros(), Long::sum);
      long shared = test.changes() == CoverageRun.Changes.NOTHING ? 0 : test.micros();
      toConfirm[i] = Math.max(cost[i], changing.merge(test.process(), shared, Long::sum));
    }
    micros = tests.stream().mapToLong(CoverageRun.TestCase::micros).toArray();
    suiteMicros = Arrays.stream(micros).sum();
    cheapestFirst =
        IntStream.range(0, tests.size())
            .boxed()
            .sorted(Comparator.comparingLong(test -> toConfirm[test]))
            .toList();
  }

  String name(int test) {
    return tests.get(test).name();
  }

  /**
   * The last killers, then the covering tests, cheapest to confirm first, for about half the
   * suite's time. A slow test that is most of the suite is left to the whole run, lest each
   * survivor run it twice.
   */
  synchronized List<Integer> guess(Task task, CoveringTests covering) {
    List<Integer> candidates =
        cheapestFirst.stream()
            .filter(test -> covering.likely().get(test) && needs[test] != Needs.WHOLE_SUITE)
            .filter(test -> micros[test] <= Math.max(SLOW_MICROS, suiteMicros / 2))
            .toList();
    Set<Integer> guess = new LinkedHashSet<>();
    task.likelyKillers().forEach(name -> guess.add(indexes.getOrDefault(name, -1)));
    guess.add(killerByPlace.getOrDefault(place(task.mutant()), -1));
    guess.removeIf(test -> !candidates.contains(test));
    candidates.stream()
        .filter(test -> lastKill[test] > 0 && micros[test] <= SLOW_MICROS)
        .sorted(Comparator.comparingInt(test -> -lastKill[test]))
        .limit(RECENT_KILLERS)
        .forEach(guess::add);
    // The first may pay for a set-up that the others share.
    long spent = candidates.isEmpty() ? 0 : -micros[candidates.get(0)];
    for (int test : candidates) {
      if (spent > suiteMicros / 2) {
        break;
      }
      guess.add(test);
      spent += micros[test];
    }
    return List.copyOf(guess);
  }

  /** Every test that may notice a mutant, in the suite's order. */
  List<Integer> all(CoveringTests covering) {
    return IntStream.range(0, tests.size())
        .filter(test -> covering.reaching().isEmpty() || covering.reaching().get(test))
        .boxed()
        .toList();
  }

  /**
   * The test after the earlier ones that could hide its failure: all of its process where that is
   * cheap, and otherwise the {@linkplain #withInfluences known influences}.
   */
  List<Integer> withPredecessors(int last) {
    return upTo(last, before[last] <= CHEAP_MICROS);
  }

  /** The test after those of its file and those that change shared state, however slow. */
  List<Integer> withInfluences(int last) {
    return upTo(last, false);
  }

  private List<Integer> upTo(int last, boolean wholeProcess) {
    CoverageRun.TestCase test = tests.get(last);
    return IntStream.rangeClosed(0, last)
        .filter(
            index -> {
              CoverageRun.TestCase other = tests.get(index);
              return other.changes() == CoverageRun.Changes.FILES
                  || (other.process().equals(test.process())
                      && (wholeProcess
                          || other.file().equals(test.file())
                          || other.changes() == CoverageRun.Changes.MEMORY));
            })
        .boxed()
        .toList();
  }

  /**
   * The selections in which to see the test pass unchanged, to be tried in turn. The first time it
   * must pass after its predecessors, since a kill is confirmed after those.
   */
  synchronized List<List<Integer>> waysToPass(int test) {
    return switch (needs[test]) {
      case UNKNOWN, PREDECESSORS -> List.of(withPredecessors(test));
      case LITTLE -> Stream.of(List.of(test), withPredecessors(test)).distinct().toList();
      case WHOLE_SUITE -> List.of();
    };
  }

  /** Whether it has passed unchanged after its predecessors, and so without the whole suite. */
  synchronized boolean hasPassed(int test) {
    return needs[test] == Needs.LITTLE;
  }

  synchronized void took(List<Integer> selection, Duration time) {
    selection.forEach(test -> micros[test] = Math.min(micros[test], time.toNanos() / 1000));
  }

  synchronized void passed(int test) {
    if (needs[test] == Needs.UNKNOWN) {
      needs[test] = Needs.LITTLE;
    }
  }

  synchronized void failedUnchanged(int test, List<Integer> selection) {
    needs[test] = selection.equals(withPredecessors(test)) ? Needs.WHOLE_SUITE : Needs.PREDECESSORS;
  }

  synchronized void killed(Mutant mutant, Observation run) {
    int test = run.culprit();
    if (test >= 0) {
      lastKill[test] = ++kills;
      killerByPlace.put(place(mutant), test);
    }
  }

  /** The most that they take, since a runner may add the earlier tests of their files. */
  private long micros(List<Integer> selection) {
    Map<String, Long> byFile = new HashMap<>();
    selection.forEach(test -> byFile.merge(tests.get(test).file(), cost[test], Math::max));
    return byFile.values().stream().mapToLong(each -> each).sum();
  }

  /** What a run of these tests costs, where that of the whole suite costs 1. */
  double shareOfSuite(List<Integer> selection) {
    long own = selection.isEmpty() ? suiteMicros : micros(selection);
    return (own + REQUEST_MICROS) / (double) (suiteMicros + REQUEST_MICROS);
  }

  private static String place(Mutant mutant) {
    return mutant.origin() instanceof MutantOrigin.Generated generated
        ? generated.path() + ":" + generated.mutation().line()
        : "";
  }
}
