package dev.edith.runner;

import dev.edith.scenario.Setup;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Runs the user's own build and command, which define every verdict. It knows no single test. */
public record CommandRunner(Workbench bench, Setup setup) implements Runner {
  /** How build tools pass on that a child broke down, under exit codes of their own. */
  private static final Pattern MACHINE_TROUBLE =
      Pattern.compile(
          "\\b(Killed|Terminated|SIGKILL|SIGTERM)\\b|signal: (9|killed|terminated)"
              + "|(Error|[Ee]xit [Cc]ode:?|exit status:?) (12[67]|137|143)\\b"
              + "|No space left on device|Cannot allocate memory|Too many open files"
              + "|Resource temporarily unavailable|[Aa]ddress already in use|Text file busy");

  private static final Observation NO_BUILD =
      new Observation(
          Observation.Ending.PASSED, "", "", new Times(Duration.ZERO, Duration.ZERO), List.of());

  @Override
  public Observation run(RunRequest request) {
    return bench.with(
        request.mutant(),
        () -> {
          Observation build = build(request.budget());
          return build.passed() ? test(request.budget(), build.times().build()) : build;
        });
  }

  @Override
  public Optional<Observation> typeCheck(RunRequest request) {
    return Optional.ofNullable(setup.typeCheck())
        .map(check -> new CommandRunner(bench, setup.only(check)).run(request));
  }

  /** Runs the build, if there is one, on the mutant that the workbench has on disk. */
  public Observation build(TimeBudget budget) {
    bench.beforeBuild();
    if (setup.build() == null) {
      return NO_BUILD;
    }
    try (CommandRun run = CommandRun.of(bench.copy(), setup, true, budget.limit(budget.build()))) {
      if (run.succeeded()) {
        bench.built();
      }
      return observe(
          run, Observation.Ending.BUILD_FAILED, new Times(run.duration(), Duration.ZERO));
    }
  }

  private Observation test(TimeBudget budget, Duration built) {
    try (CommandRun run = CommandRun.of(bench.copy(), setup, false, budget.limit(budget.tests()))) {
      bench.commandEnded();
      if (run.succeeded()) {
        bench.passed();
      }
      return observe(run, Observation.Ending.FAILED, new Times(built, run.duration()));
    }
  }

  private Observation observe(CommandRun run, Observation.Ending failure, Times times) {
    Observation.Ending ending =
        run.succeeded()
            ? Observation.Ending.PASSED
            : run.timedOut()
                ? Observation.Ending.TIMED_OUT
                : run.wasStopped() ? Observation.Ending.FAILED : failure;
    String output = run.transcript();
    bench.used(run.execution().usage());
    boolean doubtful =
        !run.succeeded()
            && !run.wasStopped()
            && (run.execution().brokeDown() || MACHINE_TROUBLE.matcher(output).find());
    return new Observation(
        ending,
        run.describe() + (run.succeeded() ? "" : bench.denial(output)),
        output,
        times,
        List.of(),
        new BitSet(),
        doubtful,
        null);
  }
}
