package dev.edith.run.load;

import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.LeftOut;
import dev.edith.mutate.MutantScenario;
import dev.edith.process.Cancellation;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.run.plan.Selection;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.ScenarioFiles;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The scenarios of a run, ready to be planned: their {@code mutate} sections have become mutants,
 * and accepted survivors are marked. If there are problems, there are no scenarios.
 */
public record Workload(
    List<Scenario> scenarios,
    List<Problem> problems,
    @Nullable Acceptance acceptance,
    boolean nothingToMutate) {
  /**
   * What loading depends on.
   *
   * @param folder the one that edith was started in
   * @param since a revision; {@code mutate} sections keep to the lines that changed since then
   * @param acceptedFile null for mutants.accepted in the input folder
   * @param accept whether the run's survivors are to be accepted
   * @param leftOut hears what each {@code mutate} section has passed over
   */
  public record Options(
      Path folder,
      Map<String, String> environment,
      @Nullable String since,
      @Nullable Path acceptedFile,
      boolean accept,
      Consumer<LeftOut> leftOut,
      Cancellation cancellation) {}

  /** Reads scenario files, and those below folders. {@code input} is the first input folder. */
  public static Workload ofFiles(List<String> paths, Path input, Options options) {
    List<Acceptance.Inventory> inventories = new ArrayList<>();
    ScenarioFiles files =
        ScenarioFiles.load(
            options.folder(), paths, input, new SectionGenerator(options, inventories::add));
    if (!files.problems().isEmpty()) {
      return new Workload(List.of(), files.problems(), null, false);
    }
    List<Scenario> scenarios = new ArrayList<>(files.scenarios());
    if (options.since() != null && inventories.isEmpty() && !scenarios.isEmpty()) {
      List<Warning> warnings = UnmutatedChanges.of(scenarios, options.since(), options);
      scenarios.set(0, scenarios.get(0).withWarnings(warnings));
    }
    return of(scenarios, inventories, options);
  }

  /** Takes mutants that no file holds. Reports place each at its own line of source code. */
  public static Workload ofMutants(MutantScenario made, List<Warning> warnings, Options options) {
    List<Step> steps = new ArrayList<>(made.preparation());
    Map<TreePath, String> files = new HashMap<>();
    for (int i = 0; i < made.suites().size(); i++) {
      Mutant mutant = made.generation().mutants().get(i);
      MutantOrigin.InSource origin = (MutantOrigin.InSource) mutant.origin();
      String file =
          files.computeIfAbsent(
              origin.path(),
              path -> options.folder().relativize(path.under(made.root())).toString());
      Location at = new Location(file, origin.firstLine(), 1, "");
      steps.add(new Step.MutantTest(at, mutant, made.suites().get(i)));
    }
    String name = MutantScenario.NAME;
    // By this text, shards tell that they had the same commands.
    List<Source> sources = List.of(Source.of(name, made.preamble()));
    Predicate<TreePath> isDeleted = file -> !Files.exists(file.under(made.root()));
    var inventory =
        new Acceptance.Inventory(made.input(), made.generation(), made.sources(), isDeleted);
    Scenario scenario = new Scenario(name, made.input().resolve(name), steps, sources, warnings);
    return of(List.of(scenario), List.of(inventory), options);
  }

  public static Workload refused(Problem problem) {
    return new Workload(List.of(), List.of(problem), null, false);
  }

  private static Workload of(
      List<Scenario> scenarios, List<Acceptance.Inventory> inventories, Options options) {
    Acceptance acceptance = new Acceptance(options, scenarios, inventories);
    List<Scenario> marked =
        scenarios.stream().map(each -> each.accepting(acceptance::accepts)).toList();
    boolean empty = scenarios.stream().allMatch(each -> each.judged().isEmpty());
    return new Workload(
        marked, List.of(), acceptance, empty && options.since() != null && !inventories.isEmpty());
  }

  /**
   * Tells of accepted survivors that are now killed or gone, and accepts the run's own if that was
   * asked for. Returns the run, with one more error if their file cannot be written.
   */
  public RunResult settle(RunResult run, Selection selection, Consumer<String> note) {
    try {
      if (acceptance != null) {
        acceptance.settle(run, selection.isWhole(), note);
      }
      if (nothingToMutate) {
        note.accept("no changed line has a mutant");
      }
      return run.withNothingToMutate(nothingToMutate);
    } catch (Problem problem) {
      return run.withFaults(
          Stream.concat(run.faults().stream(), Stream.of(RunError.of(problem))).toList());
    }
  }
}
