package dev.edith.cli;

import dev.edith.scenario.ScenarioFiles;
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
    spec.addOption(
        Specs.option(
            "DIR", "Where copy and checkout take files from (default: here).", "-i", INPUT));
  }

  static ScenarioFiles load(ParseResult arguments, Invocation invocation) {
    Path folder = invocation.folder();
    List<String> paths = arguments.matchedPositionalValue(0, List.<String>of());
    String input = arguments.matchedOptionValue(INPUT, "");
    if (!Files.isDirectory(folder.resolve(input))) {
      return missing("the input folder " + input + " does not exist", "Check the value of -i.");
    }
    if (paths.isEmpty() && !Files.exists(folder.resolve(USUAL_FOLDER))) {
      return missing(
          "there is no folder '" + USUAL_FOLDER + "' here",
          "Name a scenario file or folder; 'edith mutate' writes a first one.");
    }
    try {
      return ScenarioFiles.load(
          folder, paths.isEmpty() ? List.of(USUAL_FOLDER) : paths, folder.resolve(input));
    } catch (Problem problem) {
      return new ScenarioFiles(List.of(), List.of(problem));
    }
  }

  private static ScenarioFiles missing(String message, String hint) {
    return new ScenarioFiles(
        List.of(), List.of(new Problem(Problem.Kind.MISSING_INPUT, message).hint(hint)));
  }
}
