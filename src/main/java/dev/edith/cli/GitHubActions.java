package dev.edith.cli;

import dev.edith.report.GitHubReport;
import dev.edith.report.GitHubStep;
import dev.edith.report.WorkflowLog;
import dev.edith.result.ExitCode;
import dev.edith.text.Problem;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** What changes for a command under GitHub Actions. */
final class GitHubActions {
  private GitHubActions() {}

  /** Runs a command line with streams on which no text can act as a workflow command. */
  static int guard(Invocation invocation, List<String> args, ToIntFunction<Invocation> command) {
    // The others print a scenario or a patch, which must reach its file byte for byte.
    boolean reports =
        Stream.of("run", "check", "apply", "watch", "report").anyMatch(c -> args.indexOf(c) == 0)
            || (args.indexOf("mutate") == 0 && args.contains("--run"));
    if (!reports || !GitHubStep.isActive(invocation.environment())) {
      return command.applyAsInt(invocation);
    }
    // Both guards are safe, so a glance at the arguments is enough to choose between them.
    boolean forAProgram =
        Stream.of("--format tap", "--format json", "--list", "--help", "-h")
            .anyMatch(words -> Arguments.glance(args, words.split(" ")));
    try (WorkflowLog out = new WorkflowLog(invocation.out(), !forAProgram);
        WorkflowLog err = new WorkflowLog(invocation.err(), false)) {
      int code = command.applyAsInt(invocation.printingTo(out, err));
      // Not every way out writes a report: wrong usage does not. If this fails, so did the report.
      new GitHubStep(invocation.environment(), invocation.folder(), err)
          .output("exit-code", code)
          .finish();
      return code;
    }
  }

  /** Publishes a report under Actions. Returns {@code code}, or a worse one if that failed. */
  static int publish(Arguments args, int code, Consumer<GitHubReport> report) {
    Invocation invocation = args.invocation();
    if (!GitHubStep.isActive(invocation.environment())) {
      return code;
    }
    // Annotations stay out of what a program reads.
    PrintStream log = args.isPretty() ? invocation.out() : invocation.err();
    GitHubStep step = new GitHubStep(invocation.environment(), invocation.folder(), log);
    report.accept(new GitHubReport(step));
    List<Problem> problems = step.finish();
    problems.forEach(problem -> invocation.err().println(problem.render()));
    return problems.isEmpty() ? code : ExitCode.worse(code, ExitCode.UNJUDGED);
  }
}
