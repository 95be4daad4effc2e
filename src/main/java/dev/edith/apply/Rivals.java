package dev.edith.apply;

import dev.edith.patch.Patch;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** {@code --first}: tries candidates for one change in turn, until one lands. */
public final class Rivals {
  /**
   * The outcome is that of the last candidate to be tried, unless all have lost.
   *
   * @param parser reads a candidate by its name, and throws a {@code Problem} if that is malformed
   */
  public static Applied first(
      List<String> candidates,
      Function<String, List<Patch>> parser,
      Request request,
      ApplyListener listener,
      Cancellation cancellation) {
    List<Applied.Attempt> attempts = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    Applied decided = null;
    for (String name : candidates) {
      Applied.Attempt attempt = new Applied.Attempt(name, null, Applied.Fate.UNTRIED, null);
      if (decided == null) {
        Applied applied;
        try {
          cancellation.check();
          applied = Applier.apply(single(parser.apply(name)), request, listener, cancellation);
        } catch (Problem problem) {
          applied = Applied.failed(problem);
        }
        warnings.addAll(applied.warnings());
        Applied.Fate fate = fate(applied);
        Problem why = fate == Applied.Fate.WON ? null : applied.problem();
        attempt = new Applied.Attempt(name, applied.stopsAt(), fate, why);
        decided = fate == Applied.Fate.LOST ? null : applied;
      }
      attempts.add(attempt);
      listener.attempted(attempt);
    }
    if (decided == null) {
      String message = "no candidate of " + candidates.size() + " fits and passes";
      decided = Applied.failed(new Problem(Problem.Kind.REFUSED, message));
    }
    return new Applied(
        decided.done(), decided.total(), decided.stop(), warnings, decided.problem(), attempts);
  }

  private static List<Patch> single(List<Patch> patches) {
    if (patches.size() > 1) {
      throw new Problem(Problem.Kind.REFUSED, "this is a series of " + patches.size() + " patches")
          .at(patches.get(1).at())
          .hint("A candidate lands whole or not at all, so make it one patch.");
    }
    return patches;
  }

  /** Only a fault of the candidate's own lets the next one have its turn. */
  private static Applied.Fate fate(Applied applied) {
    Problem problem = applied.problem();
    if (problem == null || !applied.done().isEmpty()) {
      return Applied.Fate.WON;
    }
    return switch (problem.kind()) {
      case SYNTAX, LIMIT, NO_MATCH, AMBIGUOUS, MISSING_TARGET, REFUSED, VERIFICATION, HOOK ->
          Applied.Fate.LOST;
      case USAGE, PUSH, MISSING_INPUT, BLOCKED, IO, INTERRUPTED -> Applied.Fate.UNJUDGED;
    };
  }
}
