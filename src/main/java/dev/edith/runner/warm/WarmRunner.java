package dev.edith.runner.warm;

import dev.edith.change.TreePath;
import dev.edith.runner.CommandRun;
import dev.edith.runner.ShellRunner;
import dev.edith.runner.TestOutcome;
import dev.edith.runner.TestRequest;
import dev.edith.runner.TestRunner;
import dev.edith.scenario.Setup;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reaches the real command's verdict faster, in a child that stays warm between mutants. It learns
 * from the baseline how the command runs its tests, and leaves to the command whatever the child
 * cannot judge exactly.
 */
public final class WarmRunner implements TestRunner {
  /** Measuring coverage slows the tests, but not so much that a hung child is worth waiting for. */
  private static final int SURVEY_FACTOR = 20;

  private static final Duration SURVEY_GRACE = Duration.ofMinutes(1);

  private final Framework framework;
  private final ShellRunner shell;
  private final Collection<TreePath> targets;
  private final Consumer<String> warnings;
  private final Set<String> warned = new HashSet<>();
  private @Nullable RunnerChild child;
  private @Nullable WarmSuite suite;

  /** Whether the command has caught a mutant since it last ran the unchanged code. */
  private boolean commandCaught;

  /** {@code targets} are the files that the mutants change. */
  public WarmRunner(
      Framework framework,
      ShellRunner shell,
      Collection<TreePath> targets,
      Consumer<String> warnings) {
    this.framework = framework;
    this.shell = shell;
    this.targets = targets;
    this.warnings = warnings;
  }

  @Override
  public TestOutcome baseline(TestRequest request) {
    close();
    Setup setup = shell.setup();
    if (!setup.stdin().isEmpty()) {
      giveUp("the command is given standard input");
      return shell.run(request);
    }
    try {
      Path scratch = shell.copy().newScratchFolder();
      Map<String, String> environment = new HashMap<>(shell.copy().environment());
      environment.putAll(CommandRun.variables(shell.copy(), setup));
      Map<String, String> variables = new HashMap<>(setup.variables());
      variables.putAll(framework.probe(scratch, environment));
      Setup withProbe = setup.with(framework.probed(setup.command(), scratch), variables);
      TestOutcome probed = new ShellRunner(shell.copy(), withProbe).run(request);
      if (probed.passed()) {
        survey(new Recording(scratch, shell.copy().root(), environment, setup), request, probed);
        return probed;
      }
      if (probed.ending() == TestOutcome.Ending.TIMED_OUT) {
        return probed;
      }
    } catch (IOException e) {
      throw Problem.io("prepare the " + framework.name() + " runner", e);
    }
    request.state().reset();
    TestOutcome plain = shell.run(request);
    if (plain.passed()) {
      giveUp("the command fails with its probe, and passes without");
    }
    return plain;
  }

  /** A run of the unchanged code vouches for the catches, so it is made by whatever made those. */
  @Override
  public TestOutcome run(TestRequest request) {
    if (suite == null) {
      return shell.run(request);
    } else if (request.changes().isEmpty()) {
      TestOutcome control = commandCaught ? shell.run(request) : suite.control(request);
      commandCaught = false;
      return control;
    }
    WarmSuite current = suite;
    TestOutcome outcome =
        current.judge(request, reason -> warn("leaves some mutants to the command", reason));
    commandCaught |= outcome.caught() && !outcome.evidence().isOfWarmRunner();
    if (current.isRefuted()) {
      giveUp("the command passes although a test fails");
    }
    return outcome;
  }

  @Override
  public void close() {
    suite = null;
    if (child != null) {
      child.close();
      child = null;
    }
  }

  private void survey(Recording recording, TestRequest request, TestOutcome baseline) {
    try {
      Launch launch = framework.launch(recording);
      request.state().reset();
      RunnerChild started = new RunnerChild(shell.copy(), launch);
      child = started;
      Duration limit = baseline.times().total().multipliedBy(SURVEY_FACTOR).plus(SURVEY_GRACE);
      Survey survey = started.survey(targets, limit);
      survey.requireSameTests(launch.tests());
      suite = new WarmSuite(framework, shell, launch, started, survey);
      if (!launch.buildObstacle().isEmpty()) {
        warn("needs the real build for each mutant", launch.buildObstacle());
      }
    } catch (Unsupported e) {
      giveUp(e.reason());
    } catch (IOException e) {
      giveUp("its probe's recording cannot be read (" + e.getMessage() + ")");
    }
  }

  private void giveUp(String reason) {
    close();
    warn("is not used, and the command judges the mutants", reason);
  }

  private void warn(String what, String reason) {
    // Without its own folder, each worker says the same, which is then shown once.
    String portable = reason.replace(shell.copy().root() + "/", "");
    if (warned.add(portable)) {
      warnings.accept("the " + framework.name() + " runner " + what + ": " + portable);
    }
  }
}
