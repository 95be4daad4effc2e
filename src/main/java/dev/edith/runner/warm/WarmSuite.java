package dev.edith.runner.warm;

import dev.edith.result.TestEvidence;
import dev.edith.runner.ShellRunner;
import dev.edith.runner.TestOutcome;
import dev.edith.runner.TestRequest;
import dev.edith.runner.Times;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** A suite that a child has surveyed. It says which of the child's answers stand as outcomes. */
final class WarmSuite {
  private final String name;
  private final ShellRunner shell;
  private final Launch launch;
  private final RunnerChild child;
  private final Survey survey;
  private final KillFinder kills;
  private final BreakCheck breaks;

  /** Whether a failing test is known to fail the command, which {@code a || true} does not. */
  private boolean failuresCount;

  private boolean refuted;

  WarmSuite(
      Framework framework, ShellRunner shell, Launch launch, RunnerChild child, Survey survey) {
    this.shell = shell;
    this.launch = launch;
    this.child = child;
    this.survey = survey;
    name = framework.name();
    kills = new KillFinder(survey);
    breaks = new BreakCheck(framework);
    failuresCount = launch.wholeCommand() && !survey.mayIgnoreFailures();
  }

  /** Whether the real command has passed with a mutant that made a test fail in the child. */
  boolean isRefuted() {
    return refuted;
  }

  /** {@code fallback} is told why, if the child could not judge the mutant. */
  TestOutcome judge(TestRequest request, Consumer<String> fallback) {
    long start = System.nanoTime();
    WarmTrial trial = new WarmTrial(request, shell, child, launch);
    TestOutcome unbuilt = trial.buildFailure();
    if (unbuilt != null) {
      return unbuilt;
    }
    Reach reach = new Reach(survey, request.changes());
    try {
      Answer answer = kills.judge(trial, reach);
      if (answer.status() == Answer.Status.FAILED && answer.test() >= 0) {
        breaks.killed(request.changes());
      }
      if (answer.passed() && launch.wholeCommand()) {
        breaks.requireSeen(trial);
      } else if (answer.passed()) {
        fallback.accept(launch.commandObstacle() + ", so it judges the survivors");
        return byCommand(trial, reach);
      } else if (!failuresCount && answer.status() != Answer.Status.UNVIABLE) {
        TestOutcome real = byCommand(trial, reach);
        refuted = real.passed();
        failuresCount = answer.test() >= 0 && real.ending() == TestOutcome.Ending.FAILED;
        if (!failuresCount) {
          return real;
        }
      }
      return outcome(answer, reach, Duration.ofNanos(System.nanoTime() - start));
    } catch (Unsupported e) {
      if (!e.reason().isEmpty()) {
        fallback.accept(e.reason());
      }
      return byCommand(trial, reach);
    }
  }

  /** Runs the whole unchanged suite once. */
  TestOutcome control(TestRequest request) {
    long start = System.nanoTime();
    WarmTrial trial = new WarmTrial(request, shell, child, launch);
    try {
      Answer answer = trial.run(List.of(), false);
      return outcome(
          answer, new Reach(survey, List.of()), Duration.ofNanos(System.nanoTime() - start));
    } catch (Unsupported e) {
      return trial.runCommand();
    }
  }

  private TestOutcome byCommand(WarmTrial trial, Reach reach) {
    TestOutcome real = trial.runCommand();
    return new TestOutcome(
        real.ending(),
        real.doubtful(),
        real.description(),
        real.output(),
        real.times(),
        evidence(real.evidence().runner(), List.of(), reach, real.passed()));
  }

  private TestOutcome outcome(Answer answer, Reach reach, Duration time) {
    List<String> killers = answer.test() < 0 ? List.of() : List.of(testName(answer.test()));
    String where =
        !killers.isEmpty() ? killers.get(0) : answer.name().isEmpty() ? "the suite" : answer.name();
    TestOutcome.Ending ending =
        switch (answer.status()) {
          case PASSED -> TestOutcome.Ending.PASSED;
          case FAILED -> TestOutcome.Ending.FAILED;
          case TIMEOUT -> TestOutcome.Ending.TIMED_OUT;
          case UNVIABLE ->
              shell.setup().build() == null
                  ? TestOutcome.Ending.FAILED
                  : TestOutcome.Ending.BUILD_FAILED;
        };
    String description =
        switch (answer.status()) {
          case PASSED -> "all tests passed";
          case FAILED -> where + " failed";
          case TIMEOUT -> where + " did not end";
          case UNVIABLE -> "it does not compile";
        };
    return new TestOutcome(
        ending,
        false,
        description,
        answer.output(),
        new Times(Duration.ZERO, time),
        evidence(name, killers, reach, answer.passed()));
  }

  private TestEvidence evidence(
      String runner, List<String> killers, Reach reach, boolean survived) {
    Boolean covered = reach.covered();
    return new TestEvidence(
        runner,
        killers,
        reach.covering.stream().mapToObj(this::testName).toList(),
        // What noticed the mutant has reached it in some way that was not measured.
        (!survived && Boolean.FALSE.equals(covered)) ? null : covered);
  }

  private String testName(int index) {
    return survey.tests().get(index).name();
  }
}
