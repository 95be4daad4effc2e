package dev.edith.engine;

import dev.edith.change.Tree;
import dev.edith.mutant.Mutant;
import dev.edith.runner.Observation;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Most test frameworks strip TypeScript's types, and so run what could never be merged. The others,
 * such as ts-jest, fail on it as if a test had noticed.
 */
final class TypeCheck {
  private static final Pattern DIAGNOSTIC = Pattern.compile("\\bTS\\d{4,5}\\b");

  private final Runs runs;
  private final Tree unchanged;

  /** Null until a mutant has failed the check. */
  private @Nullable Boolean passesUnchanged;

  TypeCheck(Runs runs, Tree unchanged) {
    this.runs = runs;
    this.unchanged = unchanged;
  }

  /** The failure of the project's own type check, if the verdict may hide one and does. */
  Optional<Observation> errorIn(Verdict verdict) {
    boolean due =
        !Boolean.FALSE.equals(passesUnchanged)
            && (verdict.seen.passed() || DIAGNOSTIC.matcher(verdict.seen.output()).find())
            && verdict.task.earlier() == null
            && verdict.mutant().targetsIn(unchanged).stream()
                .anyMatch(path -> path.name().matches(".*\\.[cm]?tsx?"));
    Optional<Observation> error =
        (due ? runs.typeCheck(verdict.mutant()) : Optional.<Observation>empty())
            .filter(seen -> seen.ending() == Observation.Ending.FAILED && !seen.doubtful());
    if (error.isPresent() && passesUnchanged == null) {
      passesUnchanged = runs.typeCheck(Mutant.NONE).orElseThrow().passed();
    }
    return error.filter(unused -> Boolean.TRUE.equals(passesUnchanged));
  }
}
