package dev.edith.cli;

import dev.edith.report.github.GitHubStep;
import dev.edith.report.github.WorkflowLog;
import dev.edith.result.ExitCode;
import dev.edith.text.Problem;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** What changes for a command under GitHub Actions. */
final class GitHubActions {
  /** The others print a scenario or a patch, which must reach its file byte for byte. */
  private static final Set<String> REPORTING = Set.of("run", "check", "apply", "watch", "report");

  private GitHubActions() {}

  /** Runs a command line with streams on which no text can act as a workflow command. */
  static int guard(Invocation invocation, List<String> args, ToIntFunction<Invocation> command) {
    try (WorkflowLog out = guardOutput(invocation.out(), args);
        WorkflowLog err = WorkflowLog.defusing(invocation.err())) {
      int code = command.applyAsInt(invocation.printingTo(out, err));
      // Not every way out writes a report: wrong usage does not.
      new GitHubStep(invocation.environment(), invocation.folder(), err).setExitCode(code);
      return code;
    }
  }

  static boolean covers(List<String> args) {
    return REPORTING.contains(args.get(0))
        || (args.get(0).equals("mutate") && args.contains("--run"));
  }

  /**
   * Under GitHub Actions, publishes a report. Returns {@code code}, or a worse one if that failed.
   *
   * @param pretty false if a program reads standard output, which annotations then stay out of
   */
  static int publish(
      Invocation invocation, boolean pretty, int code, Function<GitHubStep, List<Problem>> report) {
    if (!GitHubStep.isActive(invocation.environment())) {
      return code;
    }
    PrintStream log = pretty ? invocation.out() : invocation.err();
    List<Problem> problems =
        report.apply(new GitHubStep(invocation.environment(), invocation.folder(), log));
    problems.forEach(problem -> invocation.err().println(problem.render()));
    return problems.isEmpty() ? code : ExitCode.worse(code, ExitCode.UNJUDGED);
  }

  /** Both guards are safe, so a glance at the arguments is enough to choose between them. */
  private static WorkflowLog guardOutput(PrintStream out, List<String> args) {
    String line = " " + String.join(" ", args).replace('=', ' ').toLowerCase(Locale.ROOT) + " ";
    boolean forAProgram =
        List.of(" --format tap ", " --format json ", " --list ", " --help ", " -h ").stream()
            .anyMatch(line::contains);
    return forAProgram ? WorkflowLog.defusing(out) : WorkflowLog.stopping(out);
  }
}
