package dev.edith.run;

import dev.edith.process.Execution;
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
record TestJudge(WorkingCopy copy, Step.Test test, Duration limit, @Nullable Updates updates) {
  Judgement judge(Runnable beforeCommand) {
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
    Map<String, String> folders =
        Map.of(
            Expectations.TEST_FOLDER, copy.root().toString(),
            Expectations.INPUT_FOLDER, test.setup().input().toString());
    wrong.addAll(
        compare(new Comparison("stdout", execution.out(), folders), expected.out(), crashed));
    wrong.addAll(
        compare(new Comparison("stderr", execution.err(), folders), expected.err(), crashed));
    return wrong;
  }

  private List<String> compare(Comparison found, Expectations.Text expected, boolean crashed) {
    List<String> mismatch = found.against(expected);
    if (updates != null && expected instanceof Expectations.Exactly exactly) {
      updates.observe(exactly.heredoc(), mismatch.isEmpty(), crashed, found);
    }
    return mismatch;
  }
}
