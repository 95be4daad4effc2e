package dev.edith.engine;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.result.Status;
import dev.edith.runner.Observation;
import dev.edith.runner.Unsupported;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Holds one worker's warm runner against the real command, which defines every verdict. */
final class RunnerCheck {
  private final Runs runs;
  private final Evidence evidence;
  private final KillProof proof;
  private final ReadCheck readCheck;
  private final Tree unchanged;

  /** Why a file's survivors cannot be believed; empty where they can. */
  private final Map<TreePath, String> doubts = new HashMap<>();

  RunnerCheck(Runs runs, KillProof proof, ReadCheck readCheck, Tree unchanged) {
    this.readCheck = readCheck;
    this.runs = runs;
    this.proof = proof;
    this.unchanged = unchanged;
    evidence = runs.evidence;
  }

  /** The runner's verdict, or the command's where that differs. Throws to leave it to that. */
  Verdict check(Verdict warm) {
    if (warm.seen.passed()) {
      requireWholeCommand(warm);
      warm.mutant().changesIn(unchanged).forEach(this::requireSeen);
    } else if (warm.status() == Status.KILLED && warm.seen.culprit() >= 0) {
      Set<TreePath> targets = warm.mutant().targetsIn(unchanged);
      if (targets.size() == 1) {
        doubts.putIfAbsent(targets.iterator().next(), "");
      }
    }
    boolean audited = warm.task.audited();
    if (!audited && !evidence.takeSpotCheck(warm)) {
      return warm;
    }
    Observation first = runs.wholeSuite(Via.COMMAND, warm.mutant());
    Verdict real = new Verdict(warm.task, Via.COMMAND, first, List.of());
    if (!agree(warm, real)) {
      real = proof.wholeSuite(warm.task, Via.COMMAND, first);
    }
    if (!agree(warm, real) && real.isFailure() && !real.confirmed && !proof.confirm(real)) {
      real = proof.wholeSuite(warm.task, Via.COMMAND);
    }
    if (audited && warm.task.earlier() == null) {
      evidence.listener.audited();
    }
    if (agree(warm, real)) {
      evidence.commandAgreed(warm);
      return warm;
    }
    evidence.differs(warm, real);
    return real;
  }

  private static boolean agree(Verdict warm, Verdict real) {
    return warm.status() == real.status()
        || (warm.seen.caught() && real.seen.caught())
        || (warm.status() == Status.SKIPPED && real.seen.passed());
  }

  private void requireWholeCommand(Verdict survivor) {
    String obstacle = evidence.whySurvivorsNeedCommand();
    if (!obstacle.isEmpty()) {
      throw new Unsupported(obstacle + ", so it judges the survivors");
    } else if (evidence.limits.isNearChosenLimit(survivor.seen.times())) {
      throw new Unsupported("the tests pass so slowly that the command might time out");
    }
  }

  /**
   * A runner that does not see a file, as through a stale cache, would let all its mutants survive.
   * A kill in that file proves that it does, and so does a deliberate break.
   */
  private void requireSeen(FileChange change) {
    if (!(change.before() instanceof Entry.File before && change.after() instanceof Entry.File)) {
      throw new Unsupported("a mutant that adds or removes a file has survived");
    }
    String doubt = doubts.computeIfAbsent(change.path(), path -> doubt(path, before));
    if (!doubt.isEmpty()) {
      throw new Unsupported(doubt);
    }
  }

  private String doubt(TreePath path, Entry.File source) {
    String impossible = "it cannot try a deliberate break in " + path;
    try {
      Mutant broken = Objects.requireNonNull(runs.warm).deliberateBreak(path, source).orElse(null);
      if (broken == null) {
        return "";
      }
      return switch (runs.wholeSuite(Via.WARM, broken).ending()) {
        case FAILED -> {
          readCheck.markRead(path);
          yield "";
        }
        // If the command does not notice it either, no test loads the file.
        case PASSED ->
            runs.wholeSuite(Via.COMMAND, broken).passed()
                ? ""
                : "it does not notice a deliberate break in " + path;
        case TIMED_OUT, BUILD_FAILED, NOT_COMPILED -> impossible;
      };
    } catch (Unsupported e) {
      return e.reason().isEmpty() || e.reason().equals(impossible)
          ? impossible
          : impossible + ": " + e.reason();
    }
  }
}
