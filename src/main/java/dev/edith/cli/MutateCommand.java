package dev.edith.cli;

import dev.edith.mutate.MutantScenario;
import dev.edith.result.ExitCode;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith mutate}. */
final class MutateCommand implements Command {
  @Override
  public CommandSpec spec() {
    return Specs.command(
            "mutate",
            "Print a scenario of mutants for source files.",
            "Save it, prune it if you like, and give it to 'edith run'.")
        .addPositional(Specs.operands("PATH", "1..*", "A source file, or a folder to search."))
        .addOption(
            Specs.option("CMD", "Runs the tests. By default, from the build file.", "--command"))
        .addOption(Specs.option("CMD", "Builds; where it fails, a mutant is unviable.", "--build"))
        .addOption(Specs.option("REV", "Only lines changed since the merge base.", "--since"))
        .addOption(
            Specs.parsed(
                "N",
                "Keep an even sample of this many.",
                text -> Specs.count(text, Integer.MAX_VALUE),
                "Give a number of mutants, from 1 to 999999999.",
                "--max"));
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    String command = arguments.matchedOptionValue("--command", null);
    if (command != null && command.isBlank()) {
      throw new Problem(Problem.Kind.USAGE, "--command is empty")
          .hint("Give the command that runs the tests, as in --command 'make test'.");
    }
    MutantScenario.write(
        new MutantScenario.Request(
            invocation.folder(),
            invocation.environment(),
            arguments.matchedPositionalValue(0, List.<String>of()),
            command,
            arguments.matchedOptionValue("--build", null),
            arguments.matchedOptionValue("--since", null),
            arguments.matchedOptionValue("--max", Integer.MAX_VALUE),
            invocation.cancellation()),
        new MutantScenario.Output(
            invocation::printExactly,
            note -> invocation.err().println("edith: " + Printable.line(note)),
            warning -> invocation.err().println(new Warning(null, warning).render())));
    return ExitCode.OK;
  }
}
