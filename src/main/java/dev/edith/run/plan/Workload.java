package dev.edith.run.plan;

import dev.edith.apply.Request;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.ChangedLines;
import dev.edith.mutate.Generation;
import dev.edith.mutate.MutantScenario;
import dev.edith.mutate.PathPatterns;
import dev.edith.mutate.SourceFiles;
import dev.edith.mutate.syntax.Operator;
import dev.edith.mutate.syntax.SkipList;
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
import org.jspecify.annotations.Nullable;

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

  /** Generates the mutants of {@code mutate} sections, from their working copies held in memory. */
  private record SectionGenerator(RunOptions options, Consumer<Acceptance.Inventory> inventories)
      implements MutantGenerator {
    private static final String SKIP_CALL = "!call:";
    private static final String SKIP_FUNCTION = "!function:";

    @Override
    public List<Mutant> generate(Request request) {

      Repo repo =
          options.since == null
              ? null
              : Repo.find(request.input(), options.environment).orElse(null);
      try (repo;
          DryRun run = new DryRun(request.before(), options)) {
        if (run.problem != null) {
          throw run.problem;
        }
        return generate(request, run, repo);
      }
    }

    private List<Mutant> generate(Request request, DryRun run, @Nullable Repo repo) {
      var sources =
          new SourceFiles(run.files, patterns(request, run.files), run.layers.isCheckout());
      String since = options.since;
      SkipList skipped = SkipList.of(names(request, SKIP_CALL), names(request, SKIP_FUNCTION));
      ChangedLines changed =
          since == null ? null : new ChangedLines(repo, since, run.layers::origin);
      var filter = new Generation.Filter(operators(request), skipped, changed);
      Consumer<String> warn = warning -> request.warn().accept(new Warning(request.at(), warning));
      var generation =
          Generation.of(sources, run.files.regularFiles(), filter, warn, options.cancellation);
      options.leftOut.accept(sources.leftOut());
      // A checkout of some paths lacks files that the project still has.
      Predicate<TreePath> isDeleted =
          file ->
              run.files.type(file) != Tree.Type.FILE
                  && !Files.exists(run.layers.origin(file).orElse(file.under(request.input())));
      inventories.accept(new Acceptance.Inventory(request.input(), generation, sources, isDeleted));
      return generation.mutants();
    }

    private static Set<Operator> operators(Request request) {
      Set<Operator> operators = EnumSet.noneOf(Operator.class);
      for (Cursor.Value word : request.operators()) {
        operators.add(Problem.locating(word.at(), () -> Operator.named(word.text())));
      }
      return operators.isEmpty() ? EnumSet.allOf(Operator.class) : operators;
    }

    private static List<String> names(Request request, String prefix) {
      return request.patterns().stream()
          .map(Cursor.Value::text)
          .filter(text -> text.startsWith(prefix))
          .map(text -> text.substring(prefix.length()))
          .toList();
    }

    private static PathPatterns patterns(Request request, Tree tree) {
      Path top = Path.of("");
      PathPatterns patterns = new PathPatterns();
      for (Cursor.Value pattern : request.patterns()) {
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
}
