package dev.edith.cli;

import dev.edith.regex.PythonRegex;
import dev.edith.report.Rerun;
import dev.edith.result.ExitCode;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.run.Session;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.plan.Workload;
import dev.edith.text.Location;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** {@code edith run}, and {@code edith check}, which loads the same scenarios. */
record RunCommand(Arguments args) {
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
    return judge(true, options(), this::scenarios);
  }

  int run() {
    return run(this::scenarios, scenario -> List.of("run", Rerun.operand(scenario)));
  }

  /** {@code rerun} gives the command and operands that run a scenario again. */
  int run(Function<RunOptions, Workload> loader, Function<String, List<String>> rerun) {
    RunOptions options = options();
    options.rerun = scenario -> Rerun.command(rerun.apply(scenario), args.repeat(REPEATED));
    return judge(false, options, loader);
  }

  private int judge(boolean dry, RunOptions options, Function<RunOptions, Workload> loader) {
    Reporting reporting = new Reporting(args, dry);
    RunResult run;
    try {
      if (!Files.isDirectory(options.inputFolder)) {
        String message = "the input folder " + args.get("-i", "") + " does not exist";
        throw Problem.missing(message, "Check the value of -i.");
      }
      RunPlan plan = new RunPlan(loader.apply(options), options);
      if (args.has("--list")) {
        return list(plan);
      }
      run = dry ? Session.check(plan) : Session.run(plan, reporting.console);
    } catch (Problem problem) {
      run = RunResult.refused(problem, options.shard);
    }
    return reporting.finish(run);
  }

  private int list(RunPlan plan) {
    plan.warnings().forEach(warning -> args.invocation().err().println(warning.render()));
    // In one write, as there may be tens of thousands.
    StringBuilder text = new StringBuilder();
    for (PlannedTest test : plan.tests) {
      Location at = test.step().at();
      if (test.isWanted()) {
        text.append(Printable.line(at.file() + ":" + at.line() + ": " + test.step().name()) + "\n");
      }
    }
    args.invocation().out().print(text);
    return ExitCode.OK;
  }

  private Workload scenarios(RunOptions options) {
    List<String> paths = args.operands();
    if (paths.isEmpty() && !Files.exists(options.folder.resolve(USUAL_FOLDER))) {
      String hint = "Name a scenario file or folder; 'edith mutate' writes a first one.";
      throw Problem.missing("there is no folder '" + USUAL_FOLDER + "' here", hint);
    }
    return Workload.ofFiles(paths.isEmpty() ? List.of(USUAL_FOLDER) : paths, options);
  }

  private RunOptions options() {
    // A shard does not know whether the others passed.
    args.exclusive("--commit", "--shard");
    args.exclusive("--resume", "--survivors");
    args.exclusive("--audit", "--no-runner");
    args.exclusive("--matrix", "--no-runner");
    args.needs("--allow-excuses", "--mutate");
    Invocation here = args.invocation();
    var options = new RunOptions(here.folder(), here.environment(), here.cancellation());
    options.inputFolder = here.folder().resolve(args.get("-i", ""));
    options.sandboxFolder = args.path("--sandbox-folder");
    options.keep = args.has("--keep");
    options.timeout = args.typed("--timeout", Duration.class);
    options.failFast = args.has("--fail-fast");
    options.jobs = args.get("--jobs", 1);
    String filter = args.text("--filter");
    if (filter != null) {
      options.filter = PythonRegex.compile(filter, new Location("--filter", 1, 1, filter));
    }
    options.ids = args.items("--id");
    options.since = args.text("--since");
    options.shard = args.get("--shard", Shard.WHOLE);
    options.allowEmpty = args.has("--allow-empty");
    options.accept = args.has("--accept");
    options.acceptedFile = args.path("--accepted");
    options.commit = args.has("--commit");
    options.update = args.has("--update");
    options.confirm = args.has("--confirm");
    options.matrix = args.has("--matrix");
    options.noRunner = args.has("--no-runner");
    options.audit = args.get("--audit", 0);
    options.cache = args.path("--cache");
    options.resume = args.has("--resume");
    options.survivors = args.has("--survivors");
    options.sandbox = args.sandbox();
    options.mutate = args.has("--mutate");
    options.allowExcuses = args.has("--allow-excuses");
    options.minScore = args.minScore();
    options.leftOut = sources -> sources.leftOut(args.has("--verbose")).forEach(here::note);
    return options;
  }
}
