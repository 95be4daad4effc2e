package dev.edith.runner.warm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the first failure that a mutant causes, and confirms that the mutant is its cause. */
final class KillFinder {
  private final TestOrder order;
  private final boolean measuresAlone;

  /** How each test has fared alone with no change. */
  private final Map<Integer, Answer> alone = new HashMap<>();

  KillFinder(Survey survey) {
    order = new TestOrder(survey);
    measuresAlone = survey.measuresAlone();
  }

  /** A confirmed failure, or the whole suite's pass. */
  Answer judge(WarmTrial trial, Reach reach) throws Unsupported {
    List<Integer> first =
        order.first(reach, trial.request().likelyKillers()).stream()
            .filter(test -> !alone.containsKey(test) || isFaithful(test, alone.get(test), reach))
            .toList();
    Answer answer = first.isEmpty() ? null : trial.run(first, true);
    if (answer == null || answer.passed() || !isConfirmed(trial, reach, first, answer)) {
      answer = wholeSuite(trial, answer);
    }
    if (answer.test() >= 0) {
      if (answer.inPlace() && !passesAlone(trial, order.lastOfItsFile(answer.test()))) {
        throw new Unsupported("a test has come to fail in it with no change");
      }
      order.killed(reach, answer.test());
    }
    return answer;
  }

  /** The survey has shown that each test passes in this position without the mutant. */
  private static Answer wholeSuite(WarmTrial trial, @Nullable Answer earlier) throws Unsupported {
    Answer answer = trial.run(List.of(), true);
    if (answer.status() == Answer.Status.FAILED
        && !answer.failedAgain()
        && !(answer.test() < 0 && earlier != null && earlier.endsLike(answer))
        && !trial.run(List.of(), false).endsLike(answer)) {
      throw new Unsupported("a test failed, and then did not fail again");
    }
    return answer;
  }

  /** Whether a failure outside the suite's own order is the mutant's doing. */
  private boolean isConfirmed(WarmTrial trial, Reach reach, List<Integer> tests, Answer answer)
      throws Unsupported {
    int test = answer.test();
    if (answer.status() == Answer.Status.UNVIABLE) {
      return true;
    } else if (test >= 0 && answer.inPlace()) {
      return answer.failedAgain() || answer.status() == Answer.Status.TIMEOUT;
    } else if (test >= 0 && !reach.near.get(test)) {
      return trial.run(order.withItsFile(test), false).endsLike(answer);
    }
    boolean wasFirst = test == tests.get(0);
    if (answer.status() == Answer.Status.TIMEOUT) {
      // An endless loop is costly to repeat, and the child's limits do not depend on load.
      return wasFirst ? passesAlone(trial, test) : trial.runInstead(List.of(), tests).passed();
    } else if (test < 0) {
      // A file that cannot be imported, say, may depend on one that the whole suite loads first.
      return false;
    }
    if (measuresAlone && !isFaithful(test, alone(trial, test), reach)) {
      return false;
    } else if (answer.failedAgain() && answer.passesWithout()) {
      return true;
    }
    return ((wasFirst && answer.passesWithout()) || passesAlone(trial, test))
        && ((wasFirst && answer.failedAgain()) || trial.run(List.of(test), false).endsLike(answer));
  }

  /**
   * Whether the test, alone, passes the mutant's lines as it does in the suite. One that fills a
   * cache only when it runs first may notice a mutant which the real command does not.
   */
  private boolean isFaithful(int test, Answer unchanged, Reach reach) {
    return unchanged.passed() && (!measuresAlone || reach.isPathOf(test, unchanged.lines()));
  }

  private boolean passesAlone(WarmTrial trial, int test) throws Unsupported {
    return alone(trial, test).passed();
  }

  private Answer alone(WarmTrial trial, int test) throws Unsupported {
    Answer answer = alone.get(test);
    if (answer == null) {
      answer = trial.runInstead(List.of(), List.of(test));
      alone.put(test, answer);
    }
    return answer;
  }
}
