package dev.edith.cli;

import dev.edith.result.Shard;
import dev.edith.run.Checker;
import dev.edith.run.RunScheduler;
import dev.edith.run.load.Workload;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith check}. */
final class CheckCommand implements Command {
  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Specs.command(
            "check",
            "Try the changes of scenarios in memory, running no command.",
            "Exits 3 if a change no longer fits, and warns of those that match several lines.");
    ScenarioArguments.addTo(spec);
    Reporting.addConsoleOptions(spec);
    return spec;
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    Reporting reporting = new Reporting(arguments, invocation, true);
    Workload files = ScenarioArguments.load(arguments, invocation);
    return reporting.finish(
        files.problems().isEmpty()
            ? Checker.check(files.scenarios(), invocation.environment(), invocation.cancellation())
            : RunScheduler.refused(files.problems(), Shard.WHOLE));
  }
}
