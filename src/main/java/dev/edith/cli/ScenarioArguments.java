package dev.edith.cli;

import dev.edith.run.load.Workload;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The arguments that say which scenarios to read, for run and check. */
final class ScenarioArguments {
  static final String INPUT = "--input-folder";

  private static final String USUAL_FOLDER = "scenarios";

  private ScenarioArguments() {}

  static void addTo(CommandSpec spec) {
    spec.addPositional(
        Specs.operands(
            "PATH",
            "0..*",
            "Scenario files, or folders of *.scenario and *.clib (default: scenarios)."));
    addInputOption(spec);
  }

  static void addInputOption(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        -i, --input-folder=DIR  Where copy and checkout take files from (default: here).
        """);
  }

  static Workload load(ParseResult arguments, Invocation invocation) {
    List<String> paths = arguments.matchedPositionalValue(0, List.<String>of());
    try {
      Path input = input(arguments, invocation);
      if (paths.isEmpty() && !Files.exists(invocation.folder().resolve(USUAL_FOLDER))) {
        throw new Problem(
                Problem.Kind.MISSING_INPUT, "there is no folder '" + USUAL_FOLDER + "' here")
            .hint("Name a scenario file or folder; 'edith mutate' writes a first one.");
      }
      return Workload.ofFiles(
          paths.isEmpty() ? List.of(USUAL_FOLDER) : paths, input, options(arguments, invocation));
    } catch (Problem problem) {
      return Workload.refused(problem);
    }
  }

  static Path input(ParseResult arguments, Invocation invocation) {
    String name = arguments.matchedOptionValue(INPUT, "");
    Path input = invocation.folder().resolve(name);
    if (!Files.isDirectory(input)) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "the input folder " + name + " does not exist")
          .hint("Check the value of -i.");
    }
    return input;
  }

  static Workload.Options options(ParseResult arguments, Invocation invocation) {
    String accepted = arguments.matchedOptionValue("--accepted", null);
    return new Workload.Options(
        invocation.folder(),
        invocation.environment(),
        arguments.matchedOptionValue("--since", null),
        accepted == null ? null : invocation.folder().resolve(accepted),
        arguments.hasMatchedOption("--accept"),
        files ->
            files
                .lines(arguments.hasMatchedOption("--verbose"))
                .forEach(line -> MutateCommand.note(invocation, line)),
        invocation.cancellation());
  }
}
