package dev.edith.run.plan;

import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.MutantScenario;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.ScenarioParser;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The scenarios of a run, ready to be planned: their {@code mutate} sections have become mutants.
 *
 * @param inventories one for each time that mutants were generated
 */
public record Workload(List<Scenario> scenarios, List<Acceptance.Inventory> inventories) {
  /** Reads scenario files, and those below folders. */
  public static Workload ofFiles(List<String> paths, RunOptions options) {
    List<Acceptance.Inventory> inventories = new ArrayList<>();
    var parser =
        new ScenarioParser(options.inputFolder, new SectionGenerator(options, inventories::add));
    return new Workload(parser.load(options.folder, paths), inventories);
  }

  /** Takes mutants that no file holds. Reports place each at its own line of source code. */
  public static Workload ofMutants(
      MutantScenario made, List<Warning> warnings, RunOptions options) {
    List<Step> steps = new ArrayList<>(made.preparation());

    for (int i = 0; i < made.suites().size(); i++) {
      Mutant mutant = made.generation().mutants().get(i);
      MutantOrigin.InSource origin = (MutantOrigin.InSource) mutant.origin();
      String file = options.folder.relativize(origin.path().under(made.root())).toString();
      Location at = new Location(file, origin.firstLine(), 1, "");
      steps.add(new Step.MutantTest(at, mutant, made.suites().get(i), false));
    }
    String name = MutantScenario.NAME;
    // By this text, shards tell that they had the same commands.
    List<Source> sources = List.of(Source.of(name, made.preamble()));
    Predicate<TreePath> isDeleted = file -> !Files.exists(file.under(made.root()));
    var inventory =
        new Acceptance.Inventory(made.input(), made.generation(), made.sources(), isDeleted);
    Scenario scenario = new Scenario(name, made.input().resolve(name), steps, sources, warnings);
    return new Workload(List.of(scenario), List.of(inventory));
  }
}
