package dev.edith.run.plan;

import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.ChangedLines;
import dev.edith.mutate.Generator;
import dev.edith.mutate.MutantScenario;
import dev.edith.mutate.PathPatterns;
import dev.edith.mutate.SourceFiles;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.run.plan.Acceptance.Inventory;
import dev.edith.scenario.MutantGenerator;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.ScenarioParser;
import dev.edith.scenario.Step;
import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A run's scenarios with their generated mutants, and an inventory of each generation. */
public record Workload(List<Scenario> scenarios, List<Inventory> inventories) {
  private static final String SKIP_CALL = "!call:";
  private static final String SKIP_FUNCTION = "!function:";

  /** Reads scenario files, and those below folders. */
  public static Workload ofFiles(List<String> paths, RunOptions options) {
    List<Inventory> inventories = new ArrayList<>();
    MutantGenerator generator =
        section -> {
          Inventory made = generate(section, options);
          inventories.add(made);
          return made.generation().mutants();
        };
    var parser = new ScenarioParser(options.inputFolder, generator);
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
    var inventory = new Inventory(made.input(), made.generation(), made.sources(), isDeleted);
    Scenario scenario = new Scenario(name, made.input().resolve(name), steps, sources, warnings);
    return new Workload(List.of(scenario), List.of(inventory));
  }

  /** Generates the mutants of a {@code mutate} section, from its working copy held in memory. */
  private static Inventory generate(MutantGenerator.Request section, RunOptions options) {
    String since = options.since;
    Repo repo = since == null ? null : Repo.find(section.input(), options.environment).orElse(null);
    try (repo;
        DryRun run = new DryRun(section.before(), options)) {
      if (run.problem != null) {
        throw run.problem;
      }
      var sources =
          new SourceFiles(run.files, patterns(section, run.files), run.layers.isCheckout());
      SkipList skipped = SkipList.of(names(section, SKIP_CALL), names(section, SKIP_FUNCTION));
      var changed = since == null ? null : new ChangedLines(repo, since, run.layers::origin);
      Consumer<String> warn = warning -> section.warn().accept(new Warning(section.at(), warning));
      var generator =
          new Generator(operators(section), skipped, changed, warn, options.cancellation);
      var generation = generator.of(sources, run.files.regularFiles());
      options.leftOut.accept(sources);
      // A checkout of some paths lacks files that the project still has.
      Predicate<TreePath> isDeleted =
          file ->
              run.files.type(file) != Tree.Type.FILE
                  && !Files.exists(run.layers.origin(file).orElse(file.under(section.input())));
      return new Inventory(section.input(), generation, sources, isDeleted);
    }
  }

  private static Set<Operator> operators(MutantGenerator.Request section) {
    Set<Operator> operators = EnumSet.noneOf(Operator.class);
    for (Cursor.Value word : section.operators()) {
      operators.add(Problem.locating(word.at(), () -> Operator.named(word.text())));
    }
    return operators.isEmpty() ? EnumSet.allOf(Operator.class) : operators;
  }

  private static List<String> names(MutantGenerator.Request section, String prefix) {
    return section.patterns().stream()
        .map(Cursor.Value::text)
        .filter(text -> text.startsWith(prefix))
        .map(text -> text.substring(prefix.length()))
        .toList();
  }

  private static PathPatterns patterns(MutantGenerator.Request section, Tree tree) {
    Path top = Path.of("");
    PathPatterns patterns = new PathPatterns();
    for (Cursor.Value pattern : section.patterns()) {
      String text = pattern.text();
      if (text.startsWith(SKIP_CALL) || text.startsWith(SKIP_FUNCTION)) {
        continue;
      }
      try {
        if (text.startsWith("!")) {
          patterns.exclude(top, text.substring(1));
        } else if (text.contains("[") && tree.type(TreePath.of(text)) != Tree.Type.ABSENT) {
          // Such as pages/[id].ts, which as a glob would not match itself.
          patterns.includePath(Path.of(text).normalize());
        } else {
          patterns.include(top, text);
        }
      } catch (Problem problem) {
        throw problem.at(pattern.at());
      }
    }
    return patterns;
  }
}
