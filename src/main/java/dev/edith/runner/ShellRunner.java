package dev.edith.runner;

import dev.edith.result.TestEvidence;
import dev.edith.scenario.Setup;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;

/** Runs the scenario's own {@code build:} and {@code command:}, which define every verdict. */
public record ShellRunner(WorkingCopy copy, Setup setup) implements TestRunner {
  @Override
  public TestOutcome run(TestRequest request) {
    Duration built = Duration.ZERO;
    if (setup.build() != null) {
      TestOutcome build = build(request);
      if (!build.passed()) {
        return build;
      }
      built = build.times().build();
    }
    try (CommandRun run = CommandRun.of(copy, setup, false, request.limits().command())) {
      return outcome(run, TestOutcome.Ending.FAILED, new Times(built, run.duration()));
    }
  }

  /** Runs the build alone. The setup must have one. */
  public TestOutcome build(TestRequest request) {
    try (CommandRun run = CommandRun.of(copy, setup, true, request.limits().build())) {
      if (run.succeeded()) {
        request.state().built();
      }
      return outcome(
          run, TestOutcome.Ending.BUILD_FAILED, new Times(run.duration(), Duration.ZERO));
    }
  }

  private static TestOutcome outcome(CommandRun run, TestOutcome.Ending failure, Times times) {
    TestOutcome.Ending ending =
        run.succeeded()
            ? TestOutcome.Ending.PASSED
            : run.timedOut() ? TestOutcome.Ending.TIMED_OUT : failure;
    return new TestOutcome(
        ending, run.timedOut(), run.describe(), run.transcript(), times, TestEvidence.OF_COMMAND);
  }
}
