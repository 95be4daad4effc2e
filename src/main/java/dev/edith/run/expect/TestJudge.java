package dev.edith.run.expect;

import dev.edith.process.Execution;
import dev.edith.process.Output;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.runner.CommandRun;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Expectations;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs one test's build and command, and holds the outcome against what the test expects. */
public record TestJudge(
    WorkingCopy copy, Step.Test test, Duration limit, @Nullable Updates updates) {
  public Judgement judge(Runnable beforeCommand) {
    Setup setup = test.setup();

    Duration spent = Duration.ZERO;
    if (setup.build() != null) {
      try (CommandRun build = CommandRun.of(copy, setup, true, limit)) {
        spent = build.duration();
        if (!build.succeeded()) {
          return failed(build.describe(), build.transcript(), spent);
        }
      }
    }
    beforeCommand.run();
    try (CommandRun attempt = CommandRun.of(copy, setup, false, limit)) {
      spent = spent.plus(attempt.duration());
      try {
        List<String> wrong = attempt.wasStopped() ? List.of(attempt.describe()) : compare(attempt);
        return wrong.isEmpty()
            ? new Judgement(Status.PASSED, "", "", spent)
            : failed(String.join("\n", wrong), attempt.transcript(), spent);
      } catch (Problem problem) {
        return new Judgement(Status.ERROR, problem.render(), attempt.transcript(), spent);
      }
    }
  }

  private Judgement failed(String message, String output, Duration spent) {
    String denial = copy.denied(output).map(path -> "\n" + Sandbox.explain(path)).orElse("");
    return new Judgement(Status.FAILED, message + denial, output, spent);
  }

  private List<String> compare(CommandRun attempt) {
    Expectations expected = test.expected();
    Execution execution = attempt.execution();
    List<String> wrong = new ArrayList<>();
    Expectations.Code code = expected.code();
    if (!code.accepts(execution.code())) {
      String wanted = code.least() == code.most() ? "code " + code.least() : "any code but 0";
      wrong.add(attempt.describe() + "; expected " + wanted);
    }
    boolean crashed = !wrong.isEmpty() || (execution.brokeDown() && code.least() != code.most());
    compare("stdout", expected.out(), execution.out(), crashed, wrong);
    compare("stderr", expected.err(), execution.err(), crashed, wrong);
    return wrong;
  }

  private void compare(
      String stream,
      Expectations.Text expected,
      Output output,
      boolean crashed,
      List<String> wrong) {
    Map<String, String> folders =
        Map.of(
            Expectations.TEST_FOLDER, copy.root().toString(),
            Expectations.INPUT_FOLDER, test.setup().input().toString());
    List<String> mismatch = new Comparison(stream, output, folders).against(expected);
    wrong.addAll(mismatch);
    if (updates != null && expected instanceof Expectations.Exactly exactly) {
      updates.observe(exactly.heredoc(), mismatch.isEmpty(), crashed, output, folders);
    }
  }
}
