package dev.edith.result;

import dev.edith.text.Location;
import dev.edith.text.Problem;

/**
 * A problem of the run that belongs to no single result, such as a scenario that cannot be parsed.
 *
 * @param file the scenario, or empty
 * @param line its line, or 0
 * @param message the whole explanation, as it is printed
 * @param exitCode the least that the run exits with because of it
 */
public record RunError(String file, int line, String message, int exitCode) {
  public static RunError of(Problem problem) {
    Location at = problem.location();
    // For a scenario, a change that does not fit means that nothing could be judged.
    int code = problem.kind().isMisfit() ? ExitCode.UNJUDGED : ExitCode.of(problem);
    return at == null
        ? new RunError("", 0, problem.render(), code)
        : new RunError(at.file(), at.line(), problem.render(), code);
  }
}
