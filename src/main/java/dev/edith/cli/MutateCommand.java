package dev.edith.cli;

import dev.edith.mutate.MutantScenario;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.report.Rerun;
import dev.edith.result.ExitCode;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.Workload;
import dev.edith.scenario.RunnerName;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;

/** {@code edith mutate}. */
record MutateCommand(Arguments args) {
  /** The options that say which mutants there are, and how they are judged. */
  private static final String OWN =
      """
      --command=CMD            Runs the tests. By default, from the build file.
      --build=CMD              Builds; where it fails, a mutant is unviable.
      --runner=NAME            The warm runner: junit, pytest, unittest, vitest, jest, mocha, \
      schemata or none. By default, from the command.
      --setup=CMD              Runs once in the working copy, before all else.
      --with=PATH...           An ignored path that the tests need.
      --exclude=GLOB...        Leave out these files or folders.
      --operators=LIST         Only these operators, such as comparison,logic.
      --skip-call=NAME...      Leave these calls alone, such as 'metrics.*'.
      --skip-function=NAME...  Leave these functions alone, such as 'Cart.debug*'.
      --history                Make the mutants by undoing past bug fixes.
      """;

  private static final List<String> OWN_NAMES =
      OWN.lines().map(row -> row.split("[= ]", 2)[0]).toList();

  static final String HELP =
      """
      Generate mutants of source files, and run them or print them as a scenario.
      --since, and with --run all the options from -i on, are those of 'edith run'.
      PATH...  A source file, a folder to search, or a glob.
      --run    Judge the mutants now, and write no scenario.
      """
          + OWN
          + "--max=N  Keep an even sample of this many.\n"
          + RunCommand.OPTIONS;

  int run() {
    if (args.has("--command") && args.get("--command", "").isBlank()) {
      String hint = "Give the command that runs the tests, as in --command 'make test'.";
      throw Problem.usage("--command is empty", hint);
    }
    args.exclusive("--history", "--operators");
    if (args.has("--run")) {
      return new RunCommand(args).run(this::load, scenario -> rerun());
    }
    for (OptionSpec option : args.parsed().matchedOptions()) {
      String name = option.longestName();
      if (!OWN_NAMES.contains(name) && !List.of("--max", "--since", "--verbose").contains(name)) {
        throw Problem.usage(
            name + " needs --run", "Add --run, or give it to 'edith run' with the saved scenario.");
      }
    }
    Invocation invocation = args.invocation();
    MutantScenario made = make(invocation.folder(), invocation::warn);
    invocation.printExactly(made.text(invocation.cancellation()));
    invocation.note(
        made.generation().found() == 0 ? "no changed line has a mutant" : "wrote " + made.count());
    return ExitCode.OK;
  }

  private Workload load(RunOptions options) {
    List<Warning> warnings = new ArrayList<>();
    MutantScenario made =
        make(options.inputFolder, warning -> warnings.add(new Warning(null, warning)));
    if (made.generation().found() > 0) {
      args.invocation().note("generated " + made.count());
    }
    return Workload.ofMutants(made, warnings, options);
  }

  private MutantScenario make(Path folder, Consumer<String> warn) {
    String runner = args.text("--runner");
    Invocation invocation = args.invocation();
    return MutantScenario.of(
        new MutantScenario.Request(
            folder,
            invocation.environment(),
            args.operands(),
            args.all("--exclude"),
            operators(),
            SkipList.of(args.all("--skip-call"), args.all("--skip-function")),
            args.text("--since"),
            args.has("--history"),
            args.get("--max", Integer.MAX_VALUE),
            invocation.cancellation()),
        new MutantScenario.Settings(
            args.text("--command"),
            args.text("--build"),
            commands -> runner == null ? commands.runner() : RunnerName.of(runner),
            args.text("--setup"),
            args.all("--with")),
        new MutantScenario.Messages(invocation::note, warn, args.has("--verbose")));
  }

  private Set<Operator> operators() {
    String list = args.text("--operators");
    return list == null
        ? EnumSet.allOf(Operator.class)
        : Stream.of(list.split(",", -1)).map(Operator::named).collect(Collectors.toSet());
  }

  /** The arguments that make the same mutants again. Without a sample, they are all among them. */
  private List<String> rerun() {
    List<String> words = new ArrayList<>(List.of("mutate"));
    args.operands().forEach(path -> words.add(Rerun.operand(path)));
    words.add("--run");
    words.addAll(args.repeat(OWN_NAMES));
    return words;
  }
}
