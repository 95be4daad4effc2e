package dev.edith.report.console;

import dev.edith.result.ExitCode;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import java.util.List;
import java.util.Optional;

/** Says what to do about the way that a run of mutants ended. */
final class NextStep {
  private NextStep() {}

  static Optional<String> of(RunSummary summary) {
    List<Result> mutants = summary.run().results().stream().filter(Result::isMutant).toList();
    if (summary.run().interrupted() && mutants.stream().anyMatch(mutant -> !mutant.isSkipped())) {
      return Optional.of("Next: add --resume to carry on from here.");
    } else if (mutants.stream().anyMatch(Result::isUnjudgedMutant)) {
      return Optional.of(
          "Next: make the tests pass on the unchanged code. --keep leaves the working copy to look at.");
    } else if (summary.count(Status.STALE) > 0) {
      return Optional.of(
          "Next: mend or remove the stale mutants. `edith check` tries them without running a test.");
    } else if (summary.scored() > summary.caught() && summary.exitCode() != ExitCode.UNJUDGED) {
      return Optional.of(
          "Next: write a test that catches a survivor, and run again with --survivors. --accept records the rest.");
    }
    return Optional.empty();
  }
}
