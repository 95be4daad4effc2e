package dev.edith.run;

import dev.edith.process.Execution;
import dev.edith.process.TimeLimit;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.runner.CommandRunner;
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
import java.util.Objects;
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
    try (Execution run = running(setup, () -> start(setup, false))) {
      List<String> output = run.transcript().lines().toList();
      if (run.wasStopped()) {
        String hint = "Raise 'timeout:', or start a server in the background with &.";
        throw new Problem(Problem.Kind.BLOCKED, describe(run, setup, false))
            .details(output)
            .hint(hint);
      } else if (step.mustPass() && !run.succeeded()) {
        String message =
            "the setup '" + setup.command() + "' failed: " + describe(run, setup, false);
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

  private Execution start(Setup setup, boolean isBuild) {
    return CommandRunner.execute(copy, setup, isBuild, TimeLimit.wall(limit(setup)));
  }

  private String describe(Execution run, Setup setup, boolean isBuild) {
    return CommandRunner.describe(run, isBuild, limit(setup));
  }

  private Duration limit(Setup setup) {
    return Objects.requireNonNullElse(session.options().engine().chosenLimit(setup), USUAL_LIMIT);
  }

  private Judgement attempt(Step.Test test, @Nullable Updates updates, Runnable afterBuild) {
    Duration spent = Duration.ZERO;
    if (test.setup().build() != null) {
      try (Execution build = start(test.setup(), true)) {
        spent = build.duration();
        if (!build.succeeded()) {
          return failed(describe(build, test.setup(), true), build.transcript(), spent);
        }
      }
    }
    afterBuild.run();
    try (Execution run = start(test.setup(), false)) {
      spent = spent.plus(run.duration());
      try {
        List<String> wrong =
            run.wasStopped()
                ? List.of(describe(run, test.setup(), false))
                : compare(test, run, updates);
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

  private List<String> compare(Step.Test test, Execution execution, @Nullable Updates updates) {
    List<String> wrong = new ArrayList<>();
    Expectations.Code code = test.expected().code();
    if (!code.accepts(execution.code())) {
      String wanted = code.least() == code.most() ? "code " + code.least() : "any code but 0";
      wrong.add(describe(execution, test.setup(), false) + "; expected " + wanted);
    }
    boolean crashed = !wrong.isEmpty() || (execution.brokeDown() && code.least() != code.most());
    Map<String, String> folders = test.setup().folders(copy.root());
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
