package dev.edith.engine;

import dev.edith.change.Tree;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.runner.Observation;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Most test frameworks strip TypeScript's types, and so run what could never be merged. The others,
 * such as ts-jest, fail on it as if a test had noticed.
 */
final class TypeCheck {
  /** An error as the compiler prints it, with its place, and perhaps in colour. */
  private static final Pattern DIAGNOSTIC =
      Pattern.compile("\\.[cm]?tsx?\\b.{0,60}error\\b.{0,20}\\bTS\\d{4,5}:");

  private final Runs runs;
  private final Tree unchanged;

  /** Null until a mutant has failed the check. */
  private @Nullable Boolean passesUnchanged;

  TypeCheck(Runs runs, Tree unchanged) {
    this.runs = runs;
    this.unchanged = unchanged;
  }

  /** The run that shows a type error behind this verdict, if there is one. */
  Optional<Observation> errorIn(Verdict verdict) {
    if (verdict.mutant().targetsIn(unchanged).stream()
        .noneMatch(path -> path.name().matches(".*\\.[cm]?tsx?"))) {
      return Optional.empty();
    } else if (!verdict.seen.passed()) {
      // Someone who writes a mutant of a type, and asks for no check, is testing the tests' own.
      boolean counts =
          verdict.task.suites().get(0).typeCheck() != null
              || verdict.mutant().origin() instanceof MutantOrigin.Generated;
      return Optional.of(verdict.seen)
          .filter(it -> counts && DIAGNOSTIC.matcher(it.output()).find());
    }
    boolean due = !Boolean.FALSE.equals(passesUnchanged) && verdict.task.earlier() == null;
    Optional<Observation> error =
        (due ? runs.typeCheck(verdict.mutant()) : Optional.<Observation>empty())
            .filter(seen -> seen.ending() == Observation.Ending.FAILED && !seen.doubtful());
    if (error.isPresent() && passesUnchanged == null) {
      passesUnchanged = runs.typeCheck(Mutant.NONE).orElseThrow().passed();
    }
    return error.filter(unused -> Boolean.TRUE.equals(passesUnchanged));
  }
}
