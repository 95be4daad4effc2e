package dev.edith.runner;

import dev.edith.process.Execution;
import dev.edith.process.TimeLimit;
import dev.edith.runner.Observation.Ending;
import dev.edith.scenario.Setup;
import dev.edith.workspace.WorkingCopy;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
      new Observation(Ending.PASSED, "", "", Times.NONE, List.of());

  /** Runs the setup's build, which it must have, or its command. */
  public static Execution execute(WorkingCopy copy, Setup setup, boolean isBuild, TimeLimit limit) {
    String text = isBuild ? String.valueOf(setup.build()) : setup.command();
    return copy.run(text, variables(copy, setup), isBuild ? "" : setup.stdin(), limit);
  }

  /** How that has ended, as a phrase. */
  public static String describe(Execution run, boolean isBuild, Duration limit) {
    String exited = (isBuild ? "failed" : "exited") + " with code " + run.code();
    return (isBuild ? "the build " : "the command ") + run.describe(exited, limit);
  }

  /** The scenario's variables, as a command in this working copy gets them. */
  public static Map<String, String> variables(WorkingCopy copy, Setup setup) {
    Map<String, String> variables = new HashMap<>(setup.variables());
    setup
        .folders(copy.root())
        .forEach((mark, path) -> variables.replaceAll((name, value) -> value.replace(mark, path)));
    return variables;
  }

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
    try (Execution run = execute(bench.copy(), setup, true, budget.limit(budget.build()))) {
      if (run.succeeded()) {
        bench.built();
      }
      return observe(run, true, budget.build(), new Times(run.duration(), Duration.ZERO));
    }
  }

  private Observation test(TimeBudget budget, Duration built) {
    try (Execution run = execute(bench.copy(), setup, false, budget.limit(budget.tests()))) {
      bench.commandEnded();
      if (run.succeeded()) {
        bench.passed();
      }
      return observe(run, false, budget.tests(), new Times(built, run.duration()));
    }
  }

  private Observation observe(Execution run, boolean isBuild, Duration limit, Times times) {
    Ending failure = isBuild ? Ending.BUILD_FAILED : Ending.FAILED;
    Ending ending =
        switch (run.ending()) {
          case EXITED -> run.succeeded() ? Ending.PASSED : failure;
          case TIMED_OUT -> Ending.TIMED_OUT;
          case FLOODED -> Ending.FAILED;
        };
    String output = run.transcript();
    bench.used(run.usage());
    boolean doubtful =
        !run.succeeded()
            && !run.wasStopped()
            && (run.brokeDown() || MACHINE_TROUBLE.matcher(output).find());
    return new Observation(
        ending,
        describe(run, isBuild, limit) + (run.succeeded() ? "" : bench.denial(output)),
        output,
        times,
        List.of(),
        new BitSet(),
        doubtful,
        null);
  }
}
