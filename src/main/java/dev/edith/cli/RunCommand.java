package dev.edith.cli;

import dev.edith.regex.PythonRegex;
import dev.edith.result.ExitCode;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.run.Checker;
import dev.edith.run.RunScheduler;
import dev.edith.run.load.Workload;
import dev.edith.run.plan.Judging;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.plan.Selection;
import dev.edith.scenario.Scenario;
import dev.edith.text.Location;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** {@code edith run}, and {@code edith check}, which loads the same scenarios. */
record RunCommand(Arguments args, Invocation invocation) {
  private static final String PATHS =
      "[PATH...]  Scenario files, or folders of *.scenario and *.clib (default: scenarios).\n";
  private static final String INPUT =
      "-i, --input-folder=DIR  Where copy and checkout take files from (default: here).\n";

  /** The options that {@code mutate --run} takes too. */
  static final String OPTIONS =
      INPUT
          + """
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
          --confirm                 Confirm every catch, with no other worker running.
          --matrix                  Run every covering test against each mutant.
          --no-runner               Ignore 'runner:', and judge by the command alone.
          --audit=N                 Also judge N mutants by the command, to check the runner.
          --resume                  Keep the stored verdicts where nothing has changed.
          --survivors               Judge only the mutants that the last run did not catch.
          --cache=DIR               Where to store verdicts (default: ~/.cache/edith).
          """
          + Arguments.SANDBOX
          + Reporting.OPTIONS;

  static final String HELP =
      """
      Run scenarios in a scratch working copy.
      Exits 0 if all held, 1 if a test failed or a mutant survived, 2 for wrong usage or syntax, \
      and 3 if something could not be judged.
      """
          + PATHS
          + OPTIONS
          + Arguments.MUTATION;

  static final String CHECK_HELP =
      """
      Try the changes of scenarios in memory, running no command.
      Exits 3 if a change no longer fits, and warns of those that match several lines.
      """
          + PATHS
          + INPUT
          + Reporting.CONSOLE;

  private static final String USUAL_FOLDER = "scenarios";
  private static final List<String> REPEATED =
      List.of("-i", "--timeout", "--accepted", "--memory", "--writable", "--no-sandbox");

  int check() {
    Reporting reporting = new Reporting(args, true);
    Workload files = load(this::scenarios);
    return reporting.finish(
        files.problems().isEmpty()
            ? Checker.check(files.scenarios(), invocation.environment(), invocation.cancellation())
            : RunScheduler.refused(files.problems(), Shard.WHOLE));
  }

  int run() {
    return run(this::scenarios, scenario -> List.of("run", Reporting.operand(scenario)));
  }

  /**
   * Checks the options, and then loads and runs the scenarios.
   *
   * @param loader is given the input folder
   * @param rerun gives the command and operands that run a scenario again
   */
  int run(
      BiFunction<Path, Workload.Options, Workload> loader, Function<String, List<String>> rerun) {
    Reporting reporting = new Reporting(args, false);
    RunOptions options = options();
    Workload files = load(loader);
    if (!files.problems().isEmpty()) {
      return reporting.finish(RunScheduler.refused(files.problems(), options.selection().shard()));
    } else if (args.has("--list")) {
      return list(files.scenarios(), options);
    }
    List<List<String>> commands = new ArrayList<>();
    for (Scenario scenario : files.scenarios()) {
      List<String> words = new ArrayList<>(rerun.apply(scenario.name()));
      words.addAll(args.repeat(REPEATED));
      scenario.judged().forEach(unused -> commands.add(words));
    }
    RunListener listener = reporting.listener(result -> commands.get(result.order()));
    RunResult run =
        RunScheduler.run(files.scenarios(), options, listener, invocation.cancellation());
    return reporting.finish(files.settle(run, options.selection(), listener::note));
  }

  private int list(List<Scenario> scenarios, RunOptions options) {
    scenarios.forEach(each -> each.warnings().forEach(w -> invocation.err().println(w.render())));
    // In one write, as there may be tens of thousands.
    StringBuilder text = new StringBuilder();
    for (PlannedTest test : new RunPlan(scenarios, options).tests()) {
      Location at = test.step().at();
      if (test.isWanted()) {
        text.append(Printable.line(at.file() + ":" + at.line() + ": " + test.step().name()) + "\n");
      }
    }
    invocation.out().print(text);
    return ExitCode.OK;
  }

  private Workload load(BiFunction<Path, Workload.Options, Workload> loader) {
    String name = args.get("-i", "");
    Path input = invocation.folder().resolve(name);
    var options =
        new Workload.Options(
            invocation.folder(),
            invocation.environment(),
            args.text("--since"),
            args.path("--accepted"),
            args.has("--accept"),
            leftOut -> leftOut.lines(args.has("--verbose")).forEach(invocation::note),
            invocation.cancellation());
    try {
      if (!Files.isDirectory(input)) {
        throw new Problem(
                Problem.Kind.MISSING_INPUT, "the input folder " + name + " does not exist")
            .hint("Check the value of -i.");
      }
      return loader.apply(input, options);
    } catch (Problem problem) {
      return Workload.refused(problem);
    }
  }

  private Workload scenarios(Path input, Workload.Options options) {
    List<String> paths = args.operands();
    if (paths.isEmpty() && !Files.exists(invocation.folder().resolve(USUAL_FOLDER))) {
      throw new Problem(
              Problem.Kind.MISSING_INPUT, "there is no folder '" + USUAL_FOLDER + "' here")
          .hint("Name a scenario file or folder; 'edith mutate' writes a first one.");
    }
    return Workload.ofFiles(paths.isEmpty() ? List.of(USUAL_FOLDER) : paths, input, options);
  }

  private RunOptions options() {
    // A shard does not know whether the others passed.
    args.exclusive("--commit", "--shard");
    String filter = args.text("--filter");
    return new RunOptions(
        invocation.folder(),
        invocation.environment(),
        args.path("--sandbox-folder"),
        args.has("--keep"),
        args.typed("--timeout", Duration.class),
        args.has("--fail-fast"),
        args.get("--jobs", 1),
        new Selection(
            filter == null
                ? null
                : PythonRegex.compile(filter, new Location("--filter", 1, 1, filter)),
            args.items("--id"),
            args.text("--since"),
            args.get("--shard", Shard.WHOLE),
            args.has("--allow-empty")),
        judging(),
        args.sandbox(),
        args.mutation(),
        args.has("--commit"),
        args.has("--update"),
        args.has("--min-score"));
  }

  private Judging judging() {
    args.exclusive("--resume", "--survivors");
    args.exclusive("--audit", "--no-runner");
    args.exclusive("--matrix", "--no-runner");
    Judging.Reuse reuse = args.has("--survivors") ? Judging.Reuse.SURVIVORS : Judging.Reuse.NOTHING;
    return new Judging(
        !args.has("--no-runner"),
        args.has("--confirm"),
        args.has("--matrix"),
        args.get("--audit", 0),
        args.path("--cache"),
        args.has("--resume") ? Judging.Reuse.RESUME : reuse);
  }
}
