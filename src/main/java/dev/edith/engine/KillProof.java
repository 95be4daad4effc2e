package dev.edith.engine;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.mutant.Mutant;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Observation;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Unsupported;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds a failure, and shows that the mutant is its cause: the tests fail with it, pass without it,
 * and fail with it again, after what comes before them in the suite.
 */
final class KillProof {
  /** Where no single test is known, each worker confirms so many kills, and samples the later. */
  private static final int FIRST_KILLS = 3;

  /** How often the suite is run for a mutant, when flaky tests keep ending it early. */
  private static final int ATTEMPTS = 10;

  /** A first run of the tests that are likeliest to notice a mutant. */
  record Guess(Task task, List<Integer> tests, Observation seen) {}

  private final Runs runs;
  private final Evidence evidence;
  private final TestOrder order;
  private final TimeLimits limits;
  private final Tree unchanged;
  private final Map<Via, Integer> confirmed = new EnumMap<>(Via.class);

  KillProof(Runs runs, Tree unchanged) {
    this.runs = runs;
    this.unchanged = unchanged;
    evidence = runs.evidence;
    order = evidence.order;
    limits = evidence.limits;
  }

  /** Tries the likeliest tests out of order. Empty if none is worth it. */
  Optional<Guess> guess(Task task) {
    List<Integer> tests = order.guess(task, evidence.covering(task.mutant()));
    if (tests.isEmpty()) {
      return Optional.empty();
    }
    Observation seen = runs.briefly(task.mutant(), tests, false);
    order.killed(task.mutant(), seen);
    return Optional.of(new Guess(task, tests, seen));
  }

  /** Whether the guess found a steady test, which is known to pass outside the whole suite. */
  boolean canSharePass(Guess guess) {
    Witness witness = Witness.of(Via.WARM, guess.seen());
    return witness.test() >= 0
        && !witness.hangs()
        && order.hasPassed(witness.test())
        && !evidence.flakiness.isFlaky(witness)
        && !runs.options.confirm();
  }

  /** Whether the tests that those guesses found all pass with no change, in one run. */
  boolean passTogether(List<Guess> guesses) {
    List<Integer> tests =
        guesses.stream()
            .flatMap(guess -> order.waysToPass(guess.seen().culprit()).stream().limit(1))
            .flatMap(List::stream)
            .distinct()
            .sorted()
            .toList();
    return !tests.isEmpty() && runs.passesUnchanged(tests);
  }

  /** Empty unless the guessed test kills. It may have {@code passedSince} without the mutant. */
  Optional<Verdict> likelyKill(Guess guess, boolean passedSince) {
    Task task = guess.task();
    Observation seen = guess.seen();
    int test = seen.culprit();
    if (test < 0) {
      // A failure on import, say, may depend on what the whole suite loads first.
      return seen.passed() || seen.caught()
          ? Optional.empty()
          : Optional.of(new Verdict(task, Via.WARM, seen, guess.tests()));
    } else if (!(passedSince && order.hasPassed(test)) && !passesWithout(test)) {
      return Optional.empty();
    }
    List<Integer> inOrder = order.withPredecessors(test);
    Verdict kill = new Verdict(task, Via.WARM, seen, inOrder);
    Observation again =
        runs.inOrder(task.mutant(), inOrder, !seen.timedOut(), runs.options.confirm());
    if (!seen.timedOut() && !again.timedOut() && again.failed().contains(test)) {
      kill.failures++;
      kill.confirmed = true;
      boolean isProved =
          kill.failures >= evidence.flakiness.failuresNeeded(kill.witness()) || confirm(kill);
      return isProved ? Optional.of(kill) : Optional.empty();
    } else if (again.caught() && (seen.timedOut() || again.timedOut())) {
      return prove(new Verdict(task, Via.WARM, again, inOrder));
    } else if (seen.timedOut()) {
      limits.wasImpatient();
    } else if (!runs.briefly(task.mutant(), guess.tests(), false).failed().contains(test)) {
      // Otherwise it is steady, and merely depends on the order.
      evidence.contradiction(kill.witness(), task, seen);
    }
    return Optional.empty();
  }

  /** The verdict of the whole suite in its own order. */
  Verdict wholeSuite(Task task, Via via) {
    return wholeSuite(task, via, runs.wholeSuite(via, task.mutant()));
  }

  /** Likewise, from a first such run. */
  Verdict wholeSuite(Task task, Via via, Observation first) {
    Observation seen = first;
    for (int attempt = 1; attempt < ATTEMPTS; attempt++) {
      Verdict verdict = new Verdict(task, via, seen, List.of());
      if (!verdict.isFailure() || prove(verdict).isPresent()) {
        return verdict;
      }
      seen = runs.lastOfWholeSuite(via, task.mutant());
    }
    if (via == Via.COMMAND) {
      // Each of these runs has failed, if in different ways.
      return new Verdict(task, via, seen, List.of());
    }
    throw new Unsupported("tests fail in it, and then do not fail again");
  }

  /** Whether a failure happens again, as often as is needed, after a pass without the mutant. */
  boolean confirm(Verdict kill) {
    int test = kill.seen.culprit();
    if (test < 0 || !passesWithout(test)) {
      kill.tests = List.of();
      runs.control(kill.via);
    } else if (kill.tests.isEmpty() && !kill.seen.timedOut()) {
      // The whole suite has shown the failure in order, and a part of it may show it sooner.
      List<Integer> part = order.withPredecessors(test);
      if (runs.inOrder(kill.mutant(), part, true, false).failed().contains(test)) {
        kill.tests = part;
        kill.failures++;
        kill.confirmed = true;
      }
    }
    while (!kill.confirmed || kill.failures < evidence.flakiness.failuresNeeded(kill.witness())) {
      if (!failsAgain(kill)) {
        return false;
      }
      kill.confirmed = true;
    }
    return true;
  }

  /** Runs the mutant once more. A pass is a contradiction. */
  boolean failsAgain(Verdict kill) {
    Witness witness = kill.witness();
    // Other workers may be the cause. The first kills of a command show whether they clash.
    boolean isFirst = kill.via == Via.COMMAND && confirmed.getOrDefault(kill.via, 0) <= FIRST_KILLS;
    boolean alone =
        isFirst
            || runs.options.confirm()
            || kill.seen.doubtful()
            || kill.seen.timedOut()
            || evidence.flakiness.isFlaky(witness);
    Observation again =
        kill.tests.isEmpty()
            ? runs.wholeSuite(kill.via, kill.mutant(), alone)
            : runs.inOrder(kill.mutant(), kill.tests, true, alone);
    if (witness.test() >= 0
        ? again.failed().contains(witness.test())
        : again.ending() == kill.seen.ending()) {
      kill.failures++;
      return true;
    }
    boolean endedEarlier =
        kill.tests.isEmpty() && again.culprit() >= 0 && again.culprit() < witness.test();
    if (endedEarlier) {
      evidence.contradiction(Witness.of(kill.via, again), kill.task, again);
    } else if (again.passed() || witness.test() >= 0) {
      evidence.contradiction(witness, kill.task, kill.seen);
    } else if (again.caught() && kill.seen.caught()) {
      // It fails or hangs, and is caught either way.
      kill.failures++;
      return true;
    }
    return false;
  }

  /** Runs every test that reaches the mutant, and keeps those that fail twice. */
  void findAllKillers(Verdict kill, CoveringTests covering) {
    List<Integer> candidates = order.all(covering);
    List<Integer> failing = failing(kill.mutant(), candidates);
    failing.retainAll(failing(kill.mutant(), failing));
    // A test may need an earlier one that does not reach the mutant.
    failing.removeAll(failing(Mutant.NONE, failing));
    kill.killers = Stream.concat(kill.killers.stream(), failing.stream()).distinct().toList();
  }

  private List<Integer> failing(Mutant mutant, List<Integer> tests) {
    List<Integer> failed = new ArrayList<>();
    for (List<Integer> left = tests; !left.isEmpty(); ) {
      Observation seen = runs.briefly(mutant, left, true);
      failed.addAll(seen.failed());
      int hung = seen.timedOut() ? seen.culprit() : -1;
      left = hung < 0 ? List.of() : left.stream().filter(test -> test > hung).toList();
    }
    return failed;
  }

  /** Empty if a failure in the suite's order does not hold. */
  private Optional<Verdict> prove(Verdict kill) {
    Witness witness = kill.witness();
    boolean always = runs.options.confirm() || evidence.flakiness.isFlaky(witness);
    boolean holds;
    if (kill.seen.timedOut()) {
      holds = isEndless(kill) && (!(always || runs.mayBeLoad()) || confirm(kill));
    } else if (always || witness.test() >= 0 || kill.seen.doubtful()) {
      holds = confirm(kill);
    } else {
      holds = confirmed.merge(kill.via, 1, Integer::sum) > FIRST_KILLS || confirm(kill);
    }
    return holds ? Optional.of(kill) : Optional.empty();
  }

  /** The limit is paid once, unless the unchanged code shows that it was too tight. */
  private boolean isEndless(Verdict kill) {
    TimeBudget given = runs.lastBudget();
    if (kill.via == Via.COMMAND && limits.takeCalibration()) {
      runs.calibrate(withBlankLine(kill.mutant()));
    }
    int test = kill.seen.culprit();
    if (test < 0 || !passesWithout(test)) {
      runs.control(kill.via);
      if (!kill.tests.isEmpty()) {
        return false;
      }
    }
    kill.confirmed = !(runs.options.confirm() || runs.mayBeLoad());
    return !limits.hasOutgrown(kill.via, given);
  }

  /** Whether the test passes with no change, and without the whole suite before it. */
  private boolean passesWithout(int test) {
    for (List<Integer> tests : order.waysToPass(test)) {
      if (runs.passesUnchanged(tests)) {
        order.passed(test);
        return true;
      }
      order.failedUnchanged(test, tests);
    }
    return false;
  }

  /**
   * A cache keyed on content may have answered the baseline at once. A blank line defeats it and
   * changes nothing that matters, so that run shows how long the tests really take.
   */
  private Mutant withBlankLine(Mutant mutant) {
    List<FileChange> neutral = new ArrayList<>();
    for (FileChange change : mutant.changesIn(unchanged)) {
      if (change.before() instanceof Entry.File file) {
        // It goes below the first line, which may be a #! line.
        String text = Utf8.decode(file.bytes());
        String shifted = text.contains("\n") ? text.replaceFirst("\r?\n", "$0$0") : text + "\n";
        neutral.add(
            new FileChange(change.path(), file, new Entry.File(Utf8.encode(shifted), file.mode())));
      }
    }
    return Mutant.of(neutral);
  }
}
