package dev.edith.cli;

import static dev.edith.text.Problem.usage;

import dev.edith.apply.Applied;
import dev.edith.process.Threads;
import dev.edith.report.github.GitHubApplyReport;
import dev.edith.result.ExitCode;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith apply}. */
final class ApplyCommand implements Command {
  private static final String STANDARD_INPUT = "-";

  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Specs.command(
                "apply",
                "Apply patches to a Git repository, one commit each.",
                "A patch is committed whole or not at all, and your other work is never touched.")
            .addPositional(
                Specs.operands("PATCH", "1..*", "A patch in any format, or - for standard input."));
    ApplyOptions.addTo(spec);
    return spec;
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    ApplyOptions options = new ApplyOptions(arguments, invocation);
    List<String> names = arguments.matchedPositionalValue(0, List.of());
    ApplyConsole console = options.console(invocation);
    Applied applied =
        names.indexOf(STANDARD_INPUT) != names.lastIndexOf(STANDARD_INPUT)
            ? Applied.failed(usage("standard input can be read only once", "Give - once."))
            : options.apply(names, name -> read(name, invocation, options), null, console);
    console.finish(applied);
    int code = applied.problem() == null ? ExitCode.OK : ExitCode.of(applied.problem());
    return GitHubActions.publish(
        invocation, !options.json(), code, step -> GitHubApplyReport.publish(applied, step));
  }

  @Override
  public void refuse(Problem usage, List<String> args, Invocation invocation) {
    ApplyOptions.refuse(usage, args, invocation);
  }

  private static Source read(String name, Invocation invocation, ApplyOptions options) {
    if (!name.equals(STANDARD_INPUT)) {
      return Source.read(name, options.locate(name));
    }
    // Ctrl-C must not wait for input that may never come.
    FutureTask<Source> reading = new FutureTask<>(() -> Source.read("<stdin>", invocation.in()));
    Threads.daemon(reading).start();
    Runnable giveUp = () -> reading.cancel(false);
    invocation.cancellation().listen(giveUp);
    try {
      return reading.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Problem problem
          ? problem
          : new Problem(Problem.Kind.IO, "cannot read standard input: " + e.getMessage());
    } catch (CancellationException | InterruptedException e) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    } finally {
      invocation.cancellation().forget(giveUp);
    }
  }
}
