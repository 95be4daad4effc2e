package dev.edith.run;

import dev.edith.process.Execution;
import dev.edith.process.TimeLimit;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.runner.CommandRun;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Expectations;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.workspace.WholeSeconds;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the commands of one working copy, and holds each outcome against what its step expects. */
final class TestJudge {
  private static final Duration USUAL_LIMIT = Duration.ofMinutes(10);

  /** The settings of all commands so far. */
  final Set<Setup> ran = new HashSet<>();

  private final Session session;
  private final WorkingCopy copy;
  private final WholeSeconds seconds;

  TestJudge(Session session, WorkingCopy copy) {
    this.session = session;
    this.copy = copy;
    seconds = new WholeSeconds(copy);
  }

  /** RUN checks nothing, but one that had to be stopped has not done its work. */
  void execute(Step.Execute step) {
    Setup setup = step.setup();
    try (CommandRun run = running(setup, () -> start(setup, false))) {
      List<String> output = run.transcript().lines().toList();
      if (run.wasStopped()) {
        String hint = "Raise 'timeout:', or start a server in the background with &.";
        throw new Problem(Problem.Kind.BLOCKED, run.describe()).details(output).hint(hint);
      } else if (step.mustPass() && !run.succeeded()) {
        String message = "the setup '" + setup.command() + "' failed: " + run.describe();
        String hint =
            "It runs in a copy that lacks what Git ignores; bring that with --with or 'copy:'.";
        throw new Problem(Problem.Kind.BLOCKED, message).details(output).hint(hint);
      }
    }
  }

  /** A patch on trial is code that the user did not write, so its test is confined. */
  Judgement judge(Step.Test test, @Nullable Updates updates, Runnable afterBuild) {
    Supplier<Judgement> free = () -> attempt(test, updates, afterBuild);
    Supplier<Judgement> confined =
        () -> copy.confined(session.options().sandbox(test.setup()), free);
    return running(test.setup(), test.isTrial() ? confined : free);
  }

  /** Runs a step's commands, and sees to it that their build tool will notice the next edit. */
  private <T> T running(Setup setup, Supplier<T> commands) {
    ran.add(setup);
    String lines = setup.build() + "\n" + setup.command();
    boolean coarse = seconds.callsCoarseMake(lines, setup.variables());
    T result = session.machine().shared(commands);
    if (coarse) {
      seconds.awaitNext();
    }
    return result;
  }

  private CommandRun start(Setup setup, boolean isBuild) {
    Duration chosen = session.options().engine().chosenLimit(setup);
    return CommandRun.of(
        copy, setup, isBuild, TimeLimit.wall(chosen != null ? chosen : USUAL_LIMIT));
  }

  private Judgement attempt(Step.Test test, @Nullable Updates updates, Runnable afterBuild) {
    Duration spent = Duration.ZERO;
    if (test.setup().build() != null) {
      try (CommandRun build = start(test.setup(), true)) {
        spent = build.duration();
        if (!build.succeeded()) {
          return failed(build.describe(), build.transcript(), spent);
        }
      }
    }
    afterBuild.run();
    try (CommandRun run = start(test.setup(), false)) {
      spent = spent.plus(run.duration());
      try {
        List<String> wrong =
            run.wasStopped() ? List.of(run.describe()) : compare(test, run, updates);
        return wrong.isEmpty()
            ? new Judgement(Status.PASSED, "", "", spent)
            : failed(String.join("\n", wrong), run.transcript(), spent);
      } catch (Problem problem) {
        return new Judgement(Status.ERROR, problem.render(), run.transcript(), spent);
      }
    }
  }

  private Judgement failed(String message, String output, Duration spent) {
    String denial = copy.denied(output).map(path -> "\n" + Sandbox.explain(path)).orElse("");
    return new Judgement(Status.FAILED, message + denial, output, spent);
  }

  private List<String> compare(Step.Test test, CommandRun run, @Nullable Updates updates) {
    Execution execution = run.execution();
    List<String> wrong = new ArrayList<>();
    Expectations.Code code = test.expected().code();
    if (!code.accepts(execution.code())) {
      String wanted = code.least() == code.most() ? "code " + code.least() : "any code but 0";
      wrong.add(run.describe() + "; expected " + wanted);
    }
    boolean crashed = !wrong.isEmpty() || (execution.brokeDown() && code.least() != code.most());
    Map<String, String> folders =
        Map.of(
            Expectations.TEST_FOLDER, copy.root().toString(),
            Expectations.INPUT_FOLDER, test.setup().input().toString());
    var out = new Comparison("stdout", test.expected().out(), execution.out(), folders);
    var err = new Comparison("stderr", test.expected().err(), execution.err(), folders);
    for (Comparison stream : List.of(out, err)) {
      List<String> mismatch = stream.mismatch();
      wrong.addAll(mismatch);
      if (updates != null && stream.expected() instanceof Expectations.Exactly exactly) {
        updates.observe(exactly.heredoc(), mismatch.isEmpty(), crashed, stream);
      }
    }
    return wrong;
  }
}
