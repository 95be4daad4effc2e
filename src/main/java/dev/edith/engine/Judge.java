package dev.edith.engine;

import dev.edith.change.Tree;
import dev.edith.mutant.Mutant;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Unsupported;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** One worker's judge. It decides which runs a mutant needs, and what they mean. */
final class Judge {
  /** A control run follows this many kills that are not confirmed. */
  private static final int STRETCH = 10;

  /** After it, one in so many of those is run again. An outage of as many runs cannot hide. */
  private static final int SAMPLE = 5;

  /** Other verdicts wait until they are this many, and have taken as many control runs' time. */
  private static final int INTERVAL = 20;

  /** So many likely kills share their run without a mutant, which is a third of a kill's runs. */
  private static final int SHARERS = 8;

  private final Runs runs;
  private final Evidence evidence;
  private final ReadCheck readCheck;
  private final KillProof proof;
  private final RunnerCheck runnerCheck;
  private final TypeCheck types;

  /** The verdicts that no control run has vouched for yet. */
  private final Map<Via, List<Verdict>> stretches =
      Map.of(Via.COMMAND, new ArrayList<>(), Via.WARM, new ArrayList<>());

  /** The likely kills that wait for that run. */
  private final List<KillProof.Guess> waiting = new ArrayList<>();

  Judge(Runs runs, ReadCheck readCheck, Tree unchanged) {
    this.runs = runs;
    this.readCheck = readCheck;
    types = new TypeCheck(runs, unchanged);
    evidence = runs.evidence;
    proof = new KillProof(runs, unchanged);
    runnerCheck = new RunnerCheck(runs, proof, readCheck, unchanged);
  }

  /** Gives a mutant its first verdict, at the latest when the stretches end. */
  void judge(Task task) {
    Optional<KillProof.Guess> guess = byRunner(task, () -> proof.guess(task));
    if (guess.isEmpty() || !proof.canSharePass(guess.get())) {
      conclude(task, () -> guess.flatMap(own -> proof.likelyKill(own, false)));
      return;
    }
    waiting.add(guess.get());
    if (waiting.size() == SHARERS) {
      concludeWaiting();
    }
  }

  private void concludeWaiting() {
    if (!waiting.isEmpty()) {
      boolean passed =
          byRunner(waiting.get(0).task(), () -> Optional.of(proof.passTogether(waiting)))
              .orElse(false);
      // In the same order, what one mutant leaves behind would fail the next one a second time.
      Collections.reverse(waiting);
      waiting.forEach(guess -> conclude(guess.task(), () -> proof.likelyKill(guess, passed)));
      waiting.clear();
    }
  }

  private void conclude(Task task, Supplier<Optional<Verdict>> likelyKill) {
    CoveringTests covering = evidence.covering(task.mutant());
    Supplier<Verdict> warm =
        () -> likelyKill.get().orElseGet(() -> proof.wholeSuite(task, Via.WARM));
    Verdict verdict =
        byRunner(task, () -> Optional.of(complete(warm.get(), covering)))
            .orElseGet(() -> proof.wholeSuite(task, Via.COMMAND));
    verdict.covering = covering;
    verdict.unread = readCheck.isUnread(verdict, this::passes);
    verdict.typeError = types.errorIn(verdict).orElse(null);
    evidence.add(verdict);
    List<Verdict> stretch = stretch(verdict.via);
    stretch.add(verdict);
    if (unconfirmed(stretch).size() >= STRETCH
        || (stretch.size() >= INTERVAL && runs.hasWorked(verdict.via, INTERVAL))) {
      endStretch(verdict.via);
    }
  }

  /** Has control runs vouch for all its verdicts so far. */
  void endStretches() {
    concludeWaiting();
    endStretch(Via.WARM);
    endStretch(Via.COMMAND);
  }

  /**
   * Once all workers have ended their stretches: runs whatever the kills of all of them still need.
   *
   * @return the mutants whose verdicts have fallen, and which must be judged again
   */
  List<Task> settle() {
    for (Evidence.Need need; (need = evidence.nextNeed()) != null; ) {
      Verdict kill = need.kill();
      if (kill == null) {
        control(need.via());
      } else {
        recheck(kill);
      }
    }
    for (Via via : Via.values()) {
      evidence.verdicts().stream()
          .filter(verdict -> verdict.via == via && !verdict.vouched)
          .forEach(stretch(via)::add);
    }
    endStretches();
    List<Task> reopened = evidence.takeReopened();
    return reopened.isEmpty() && evidence.nextNeed() != null ? settle() : reopened;
  }

  void reportBlindSpots() {
    readCheck.report(evidence.listener, this::passes);
    List<Verdict> all = evidence.verdicts();
    IgnoredFailures.warning(all, mutant -> runs.wholeSuite(Via.COMMAND, mutant))
        .ifPresent(warning -> evidence.listener.notice(all.get(0).task, warning));
  }

  /** Does that work with the warm runner. It is empty too where the command must judge. */
  private <T> Optional<T> byRunner(Task task, Supplier<Optional<T>> work) {
    if (runs.warm == null || !evidence.trustsRunnerWith(task)) {
      return Optional.empty();
    }
    try {
      runs.warmUp();
      return work.get();
    } catch (Unsupported e) {
      evidence.leftToCommand(task, e.reason());
      return Optional.empty();
    }
  }

  /** Checks a verdict of the runner, and adds what else was asked for. */
  private Verdict complete(Verdict warm, CoveringTests covering) {
    Verdict verdict = runnerCheck.check(warm);
    if (verdict.via == Via.WARM && verdict.seen.caught()) {
      evidence.order.killed(verdict.mutant(), verdict.seen);
      if (runs.options.matrix()) {
        proof.findAllKillers(verdict, covering);
      }
    }
    if (verdict.via == Via.WARM && verdict.task.earlier() == null && runs.options.trace()) {
      verdict.footprint = evidence.scope().orElseThrow().footprint(verdict, covering, runs);
    }
    return verdict;
  }

  private void endStretch(Via via) {
    List<Verdict> stretch = stretch(via);
    if (stretch.stream().noneMatch(Verdict::isFailure) || control(via)) {
      List<Verdict> kills = unconfirmed(stretch);
      for (int i = kills.size() - 1; i >= 0; i -= SAMPLE) {
        recheck(kills.get(i));
      }
      stretch.forEach(evidence::vouch);
    }
    stretch.clear();
  }

  /** False if only the warm runner fails it. */
  private boolean control(Via via) {
    try {
      runs.control(via);
      return true;
    } catch (Unsupported e) {
      evidence.distrustRunner(e.reason(), verdict -> verdict.isFailure() && !verdict.vouched);
      return false;
    }
  }

  private void recheck(Verdict kill) {
    try {
      if (!(evidence.flakiness.isFlaky(kill.witness())
          ? proof.confirm(kill)
          : proof.failsAgain(kill))) {
        evidence.reopen(kill);
      }
    } catch (Unsupported e) {
      evidence.leftToCommand(kill.task, e.reason());
      evidence.reopen(kill);
    }
  }

  private boolean passes(Mutant experiment) {
    return runs.wholeSuite(Via.COMMAND, experiment).passed();
  }

  private List<Verdict> stretch(Via via) {
    return Objects.requireNonNull(stretches.get(via));
  }

  private static List<Verdict> unconfirmed(List<Verdict> stretch) {
    return stretch.stream()
        .filter(each -> each.isFailure() && !each.confirmed && each.failures == 1)
        .toList();
  }
}
