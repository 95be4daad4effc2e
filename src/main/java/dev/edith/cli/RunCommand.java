package dev.edith.cli;

import dev.edith.regex.PythonRegex;
import dev.edith.result.ExitCode;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.run.RunScheduler;
import dev.edith.run.load.Workload;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.plan.Selection;
import dev.edith.scenario.Durations;
import dev.edith.scenario.Scenario;
import dev.edith.text.Location;
import dev.edith.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith run}. */
final class RunCommand implements Command {
  private static final int MOST_JOBS = 1024;

  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Specs.command(
            "run",
            "Run scenarios in a scratch working copy.",
            "Exits 0 if all held, 1 if a test failed or a mutant survived, 2 for wrong usage or"
                + " syntax, and 3 if something could not be judged.");
    ScenarioArguments.addTo(spec);
    addOptions(spec);
    ProofOptions.addMutate(spec);
    return spec;
  }

  /** The options that {@code mutate --run} takes too. */
  static void addOptions(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        -s, --sandbox-folder=DIR  Where to make the working copies (default: TMPDIR).
        --keep                    Leave the working copies, and say where.
        --timeout=TIME            The limit per command, such as 30s (default: 10m).
        --fail-fast               Stop at the first failure.
        --filter=REGEX            Judge only the tests and mutants whose names match.
        --id=IDS...               Judge only the mutants with these ids.
        --list                    List the tests and mutants, and run nothing.
        -j, --jobs=N              How many workers: a number (default: 1) or auto.
        --since=REV               Keep to what has changed since the merge base with REV.
        --shard=K/N               Do part K of N, counted from 1.
        --accept                  Accept this run's survivors, so that only new ones fail.
        --accepted=FILE           The accepted survivors (default: mutants.accepted).
        --commit                  Commit each patch* that passes to your repository.
        --update                  Rewrite the exact-output heredocs that fail.
        """,
        Specs.parsed("--timeout", Durations::parse, Durations.HINT),
        jobsValue(),
        Specs.parsed("--shard", RunCommand::shard, "Write K/N with K from 1 to N, such as 2/4."));
    JudgingOptions.addTo(spec);
    SandboxOptions.addTo(spec);
    Reporting.addOptions(spec);
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    return run(
        arguments,
        invocation,
        () -> ScenarioArguments.load(arguments, invocation),
        scenario -> List.of("run", Reporting.operand(scenario)));
  }

  /**
   * Checks the options, and then loads and runs the scenarios.
   *
   * @param rerun gives the command and operands that run a scenario again
   */
  static int run(
      ParseResult arguments,
      Invocation invocation,
      Supplier<Workload> load,
      Function<String, List<String>> rerun) {
    Reporting reporting = new Reporting(arguments, invocation, false);
    RunOptions options = options(arguments, invocation);
    Workload files = load.get();
    if (!files.problems().isEmpty()) {
      return reporting.finish(RunScheduler.refused(files.problems(), options.selection().shard()));
    }
    if (arguments.hasMatchedOption("--list")) {
      files
          .scenarios()
          .forEach(each -> each.warnings().forEach(w -> invocation.err().println(w.render())));
      return list(new RunPlan(files.scenarios(), options), invocation);
    }
    List<String> holders = new ArrayList<>();
    for (Scenario scenario : files.scenarios()) {
      scenario.judged().forEach(unused -> holders.add(scenario.name()));
    }
    RunListener listener =
        reporting.listener(
            rerunOptions(arguments), result -> rerun.apply(holders.get(result.order())));
    RunResult run =
        RunScheduler.run(files.scenarios(), options, listener, invocation.cancellation());
    return reporting.finish(files.settle(run, options.selection(), listener::note));
  }

  private static int list(RunPlan plan, Invocation invocation) {
    StringBuilder text = new StringBuilder();
    for (PlannedTest planned : plan.tests()) {
      if (planned.isWanted()) {
        Location at = planned.step().at();
        text.append(Printable.line(at.file() + ":" + at.line() + ": " + planned.step().name()))
            .append('\n');
      }
    }
    invocation.out().print(text);
    return ExitCode.OK;
  }

  private static List<String> rerunOptions(ParseResult arguments) {
    List<String> options = new ArrayList<>();
    for (String name : List.of("-i", "--timeout", "--accepted", "--memory")) {
      if (arguments.hasMatchedOption(name)) {
        List<String> values = arguments.matchedOption(name).originalStringValues();
        options.addAll(List.of(name, values.get(values.size() - 1)));
      }
    }
    for (String path : arguments.matchedOptionValue("--writable", List.<String>of())) {
      options.addAll(List.of("--writable", path));
    }
    if (arguments.hasMatchedOption("--no-sandbox")) {
      options.add("--no-sandbox");
    }
    return options;
  }

  private static RunOptions options(ParseResult arguments, Invocation invocation) {
    // A shard does not know whether the others passed.
    Specs.exclusive(arguments, "--commit", "--shard");
    String sandbox = arguments.matchedOptionValue("--sandbox-folder", null);
    String filter = arguments.matchedOptionValue("--filter", null);
    return new RunOptions(
        invocation.folder(),
        invocation.environment(),
        sandbox == null ? null : invocation.folder().resolve(sandbox),
        arguments.hasMatchedOption("--keep"),
        arguments.matchedOptionValue("--timeout", null),
        arguments.hasMatchedOption("--fail-fast"),
        arguments.matchedOptionValue("--jobs", 1),
        new Selection(
            filter == null
                ? null
                : PythonRegex.compile(filter, new Location("--filter", 1, 1, filter)),
            ids(arguments, "--id"),
            arguments.matchedOptionValue("--since", null),
            arguments.matchedOptionValue("--shard", Shard.WHOLE),
            arguments.hasMatchedOption("--allow-empty")),
        JudgingOptions.read(arguments, invocation),
        SandboxOptions.read(arguments, invocation.folder()),
        ProofOptions.mutation(arguments),
        arguments.hasMatchedOption("--commit"),
        arguments.hasMatchedOption("--update"),
        arguments.hasMatchedOption("--min-score"));
  }

  static Specs.Value jobsValue() {
    return Specs.parsed(
        "--jobs", RunCommand::jobs, "Give a number from 1 to " + MOST_JOBS + ", or auto.");
  }

  static List<String> ids(ParseResult arguments, String option) {
    return arguments.matchedOptionValue(option, List.<String>of()).stream()
        .flatMap(list -> Stream.of(list.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  private static Optional<Integer> jobs(String text) {
    return text.equals("auto")
        ? Optional.of(Runtime.getRuntime().availableProcessors())
        : Specs.count(text, MOST_JOBS);
  }

  private static Optional<Shard> shard(String text) {
    int slash = text.indexOf('/');
    return Specs.count(text.substring(slash + 1), Integer.MAX_VALUE)
        .flatMap(
            n -> Specs.count(text.substring(0, Math.max(0, slash)), n).map(k -> new Shard(k, n)));
  }
}
