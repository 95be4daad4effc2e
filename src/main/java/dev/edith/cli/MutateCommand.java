package dev.edith.cli;

import dev.edith.mutate.Generation;
import dev.edith.mutate.MutantScenario;
import dev.edith.mutate.Project;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.result.ExitCode;
import dev.edith.run.load.Workload;
import dev.edith.scenario.RunnerName;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith mutate}. */
final class MutateCommand implements Command {
  private static final String NO_RUNNER = "none";

  /** The options that say which mutants there are, and how they are judged. */
  private static final List<String> OWN =
      List.of(
          "--command",
          "--build",
          "--runner",
          "--setup",
          "--with",
          "--exclude",
          "--operators",
          "--skip-call",
          "--skip-function",
          "--history",
          "--max");

  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Specs.command(
                "mutate",
                "Generate mutants of source files, and run them or print them as a scenario.",
                "--since, and with --run all the options from -i on, are those of 'edith run'.")
            .addPositional(
                Specs.operands("PATH", "1..*", "A source file, a folder to search, or a glob."));
    Specs.addOptions(
        spec,
        """
        --run                    Judge the mutants now, and write no scenario.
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
        --max=N                  Keep an even sample of this many.
        """,
        Specs.parsed(
            "--runner",
            text ->
                Optional.of(text)
                    .filter(name -> name.equals(NO_RUNNER) || RunnerName.of(name).isPresent()),
            "Choose junit, pytest, unittest, vitest, jest, mocha, schemata or none."),
        Specs.parsed(
            "--max",
            text -> Specs.count(text, Integer.MAX_VALUE),
            "Give a number of mutants, from 1 to 999999999."));
    ScenarioArguments.addInputOption(spec);
    RunCommand.addOptions(spec);
    return spec;
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    String command = arguments.matchedOptionValue("--command", null);
    if (command != null && command.isBlank()) {
      throw Problem.usage(
          "--command is empty",
          "Give the command that runs the tests, as in --command 'make test'.");
    }
    Specs.exclusive(arguments, "--history", "--operators");
    if (arguments.hasMatchedOption("--run")) {
      return RunCommand.run(
          arguments, invocation, () -> load(arguments, invocation), scenario -> rerun(arguments));
    }
    for (OptionSpec option : arguments.matchedOptions()) {
      String name = option.longestName();
      if (!OWN.contains(name) && !name.equals("--since") && !name.equals("--verbose")) {
        throw Problem.usage(
            name + " needs --run", "Add --run, or give it to 'edith run' with the saved scenario.");
      }
    }
    MutantScenario made =
        make(
            arguments,
            invocation,
            invocation.folder(),
            warning -> invocation.err().println(new Warning(null, warning).render()));
    invocation.printExactly(made.text(invocation.cancellation()));
    note(
        invocation,
        made.generation().found() == 0 ? "no changed line has a mutant" : "wrote " + made.count());
    return ExitCode.OK;
  }

  private static Workload load(ParseResult arguments, Invocation invocation) {
    try {
      Path input = ScenarioArguments.input(arguments, invocation);
      List<Warning> warnings = new ArrayList<>();
      MutantScenario made =
          make(arguments, invocation, input, warning -> warnings.add(new Warning(null, warning)));
      if (made.generation().found() > 0) {
        note(invocation, "generated " + made.count());
      }
      return Workload.ofMutants(made, warnings, ScenarioArguments.options(arguments, invocation));
    } catch (Problem problem) {
      return Workload.refused(problem);
    }
  }

  private static MutantScenario make(
      ParseResult arguments, Invocation invocation, Path folder, Consumer<String> warn) {
    String runner = arguments.matchedOptionValue("--runner", null);
    return MutantScenario.of(
        new MutantScenario.Request(
            folder,
            invocation.environment(),
            arguments.matchedPositionalValue(0, List.<String>of()),
            arguments.matchedOptionValue("--exclude", List.<String>of()),
            operators(arguments.matchedOptionValue("--operators", null)),
            SkipList.of(
                arguments.matchedOptionValue("--skip-call", List.<String>of()),
                arguments.matchedOptionValue("--skip-function", List.<String>of())),
            arguments.matchedOptionValue("--since", null),
            arguments.hasMatchedOption("--history"),
            arguments.matchedOptionValue("--max", Integer.MAX_VALUE),
            invocation.cancellation()),
        new MutantScenario.Settings(
            arguments.matchedOptionValue("--command", null),
            arguments.matchedOptionValue("--build", null),
            commands -> runner == null ? commands.runner() : RunnerName.of(runner),
            arguments.matchedOptionValue("--setup", null),
            arguments.matchedOptionValue("--with", List.<String>of())),
        new Project.Messages(
            text -> note(invocation, text), warn, arguments.hasMatchedOption("--verbose")));
  }

  private static Set<Operator> operators(@Nullable String list) {
    return list == null
        ? EnumSet.allOf(Operator.class)
        : Stream.of(list.split(",", -1))
            .map(Generation.Filter::operator)
            .collect(Collectors.toSet());
  }

  /** The arguments that make the same mutants again. Without a sample, they are all among them. */
  private static List<String> rerun(ParseResult arguments) {
    List<String> words = new ArrayList<>(List.of("mutate"));
    arguments
        .matchedPositionalValue(0, List.<String>of())
        .forEach(path -> words.add(Reporting.operand(path)));
    words.add("--run");
    for (String name : OWN) {
      OptionSpec option = arguments.matchedOption(name);
      if (option != null && option.arity().max() == 0) {
        words.add(name);
      } else if (option != null && !name.equals("--max")) {
        option.originalStringValues().forEach(value -> words.addAll(List.of(name, value)));
      }
    }
    return words;
  }

  static void note(Invocation invocation, String text) {
    invocation.err().println("edith: " + Printable.line(text));
  }
}
