package dev.edith.runner;

import dev.edith.result.TestEvidence;
import dev.edith.scenario.Setup;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.regex.Pattern;

/** Runs the scenario's own {@code build:} and {@code command:}, which define every verdict. */
public record ShellRunner(WorkingCopy copy, Setup setup) implements TestRunner {
  /**
   * How make, Cargo, Go, Maven and the shell pass on that a child broke down, under codes of their
   * own.
   */
  private static final Pattern MACHINE_TROUBLE =
      Pattern.compile(
          "\\b(Killed|Terminated|SIGKILL|SIGTERM)\\b|signal: (9|killed|terminated)"
              + "|(Error|[Ee]xit [Cc]ode:?|exit status:?) (12[67]|137|143)\\b|(?m:: (command )?not found$)"
              + "|No space left on device|Cannot allocate memory|Too many open files"
              + "|Resource temporarily unavailable|[Aa]ddress already in use|Text file busy");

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
    String output = run.transcript();
    boolean doubtful =
        !run.succeeded()
            && (run.timedOut()
                || run.execution().brokeDown()
                || MACHINE_TROUBLE.matcher(output).find());
    return new TestOutcome(
        ending, doubtful, run.describe(), output, times, TestEvidence.OF_COMMAND);
  }
}
