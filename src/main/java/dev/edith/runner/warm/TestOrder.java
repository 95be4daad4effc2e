package dev.edith.runner.warm;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses the tests that are worth running before the whole suite. It never decides a verdict. */
final class TestOrder {
  private static final int RECENT_KILLERS = 3;

  /** A slower test is not worth a guess. */
  private static final long SLOW_MICROS = 1_000_000;

  private final Survey survey;
  private final List<Integer> quickestFirst;
  private final long suiteMicros;
  private final Map<String, Integer> killerByPlace = new HashMap<>();

  /** For each test, the number of the last kill if that was its own. */
  private final int[] lastKill;

  private int kills;

  TestOrder(Survey survey) {
    this.survey = survey;
    List<Survey.Test> tests = survey.tests();
    quickestFirst =
        IntStream.range(0, tests.size())
            .boxed()
            .sorted(Comparator.comparingLong(test -> tests.get(test).micros()))
            .toList();
    suiteMicros = tests.stream().mapToLong(Survey.Test::micros).sum();
    lastKill = new int[tests.size()];
  }

  /**
   * The last killers, then the covering tests, quickest first, for about half the suite's time. A
   * slow test that is most of the suite is left to the whole run, lest each survivor run it twice.
   *
   * <p>A test that did not reach the mutant in the suite's own order is left out. Alone it might,
   * say by filling a cache that an earlier test would have filled, and so fail where the real
   * command passes. Where test files are isolated, {@link #withItsFile} rules that out instead.
   */
  List<Integer> first(Reach reach, List<String> likelyKillers) {
    boolean widen = reach.near.isEmpty() && survey.isIsolated();
    if (widen && Boolean.FALSE.equals(reach.covered())) {
      return List.of();
    }
    List<Integer> candidates =
        quickestFirst.stream()
            .filter((widen ? reach.inFile : reach.near)::get)
            .filter(test -> micros(test) <= Math.max(SLOW_MICROS, suiteMicros / 2))
            .toList();
    Set<Integer> order = new LinkedHashSet<>();
    likelyKillers.forEach(name -> order.add(survey.indexOf(name)));
    reach.places.forEach(place -> order.add(killerByPlace.getOrDefault(place, -1)));
    order.retainAll(candidates);
    candidates.stream()
        .filter(test -> lastKill[test] > 0 && micros(test) <= SLOW_MICROS)
        .sorted(Comparator.comparingInt(test -> -lastKill[test]))
        .limit(RECENT_KILLERS)
        .forEach(order::add);
    long spent = 0;
    for (int test : candidates) {
      if (spent > suiteMicros / 2) {
        break;
      }
      order.add(test);
      spent += micros(test);
    }
    return List.copyOf(order);
  }

  /** The tests of its file up to this one, in their own order. */
  List<Integer> withItsFile(int test) {
    String file = survey.tests().get(test).file();
    return IntStream.rangeClosed(0, test)
        .filter(other -> survey.tests().get(other).file().equals(file))
        .boxed()
        .toList();
  }

  /** Run in place, it follows all the others of its file. */
  int lastOfItsFile(int test) {
    List<Survey.Test> tests = survey.tests();
    int last = test;
    while (last + 1 < tests.size() && tests.get(last + 1).file().equals(tests.get(test).file())) {
      last++;
    }
    return last;
  }

  void killed(Reach reach, int test) {
    lastKill[test] = ++kills;
    reach.places.forEach(place -> killerByPlace.put(place, test));
  }

  private long micros(int test) {
    return survey.tests().get(test).micros();
  }
}
