package dev.edith.run.plan;

import dev.edith.git.Repo;
import dev.edith.regex.PythonRegex;
import dev.edith.run.stage.Stage;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.workspace.ContentDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Numbers the tests and mutants, and decides which this run judges. Every shard finds its part from
 * the scenarios alone: shards get mutants round-robin, and all tests of a file together.
 */
public final class RunPlan {
  private final List<Scenario> scenarios;
  private final Selection selection;
  private final Map<String, String> environment;
  private final List<PlannedTest> plannedTests = new ArrayList<>();
  private final Set<Integer> audited = new HashSet<>();
  private final IdentityHashMap<Step.Judged, PlannedTest> byStep = new IdentityHashMap<>();

  public RunPlan(List<Scenario> scenarios, RunOptions options) {
    this.scenarios = scenarios;
    this.selection = options.selection();
    this.environment = options.environment();
    String since = selection.since();
    Set<Step.Judged> unaffected =
        since == null ? Set.of() : Since.unaffected(scenarios, since, options);
    List<String> ids =
        Scenario.mutants(scenarios).stream().map(step -> step.mutant().id()).toList();
    Set<String> named = Selection.named(selection.ids(), ids);
    int files = 0;
    int mutants = 0;
    for (Scenario scenario : scenarios) {
      int file = files;
      for (Step.Judged step : scenario.judged()) {
        String skipped = whySkipped(step, named, unaffected);
        int unit = file;
        if (step instanceof Step.MutantTest) {
          // Those that are skipped take no turn, so that the work is spread evenly.
          unit = skipped.isEmpty() ? mutants++ : plannedTests.size();
        } else {
          files = file + 1;
        }
        PlannedTest planned =
            new PlannedTest(plannedTests.size(), step, selection.shard().owns(unit), skipped);
        plannedTests.add(planned);
        byStep.put(step, planned);
      }
    }
    List<PlannedTest> warm =
        scenarios.stream()
            .flatMap(scenario -> wantedMutants(scenario.steps()).stream())
            .filter(each -> each.step().setup().runner() != null)
            .toList();
    int sample = Math.min(options.judging().audit(), warm.size());
    for (long i = 0; i < sample; i++) {
      audited.add(warm.get((int) ((2 * i + 1) * warm.size() / (2L * sample))).order());
    }
    boolean matched = plannedTests.stream().anyMatch(each -> matches(each.step()));
    if (!matched && !plannedTests.isEmpty() && !selection.allowEmpty()) {
      throw new Problem(
              Problem.Kind.MISSING_INPUT, "--filter matches no name, so nothing is tested")
          .hint("'edith run --list' shows the names, and --allow-empty accepts this.");
    }
  }

  public List<Scenario> scenarios() {
    return scenarios;
  }

  public List<PlannedTest> tests() {
    return plannedTests;
  }

  public PlannedTest test(Step.Judged step) {
    return Objects.requireNonNull(byStep.get(step));
  }

  public List<PlannedTest> tests(List<Step> steps) {
    return Scenario.all(Step.Judged.class, steps).stream().map(this::test).toList();
  }

  public List<PlannedTest> wantedMutants(List<Step> steps) {
    return Scenario.all(Step.MutantTest.class, steps).stream()
        .map(this::test)
        .filter(PlannedTest::isWanted)
        .toList();
  }

  /** Whether {@code --audit} also judges this mutant by the real command. */
  public boolean isAudited(PlannedTest planned) {
    return audited.contains(planned.order());
  }

  /** Whether there is a reason to carry out these steps. */
  public boolean needs(List<Step> steps) {
    List<PlannedTest> own = tests(steps);
    return own.isEmpty() ? selection.shard().owns(0) : own.stream().anyMatch(PlannedTest::isWanted);
  }

  /** Equal for shards of the same scenarios, files and selection. */
  public String fingerprint() {
    ContentDigest digest = new ContentDigest();
    for (Scenario scenario : scenarios) {
      scenario.sources().forEach(source -> digest.add(source.lines().toNormalText()));
      Scenario.all(Step.class, scenario.steps()).forEach(step -> addFiles(step, digest));
    }
    for (PlannedTest planned : plannedTests) {
      // No scenario's text holds its generated mutants.
      if (planned.step() instanceof Step.MutantTest mutant && mutant.isGenerated()) {
        digest.add(mutant.mutant().id() + mutant.name());
      }
      // What is skipped decides who gets what, so shards that disagree on it do not belong
      // together.
      digest.add(planned.skipped().isEmpty() ? "judged" : "skipped");
    }
    return digest.hex();
  }

  /** Tells shards of different commits, or of different copied sources, apart. */
  private void addFiles(Step step, ContentDigest digest) {
    try {
      if (step instanceof Step.Copy copy && selection.shard().count() > 1) {
        digest.addCopy(copy.input(), copy.source(), copy.target());
      } else if (step instanceof Step.Checkout checkout) {
        try (Repo repo = Stage.repository(checkout, environment)) {
          digest.add(
              repo.treeId(repo.resolve(Objects.requireNonNullElse(checkout.revision(), "HEAD"))));
        }
      }
    } catch (Problem problem) {
      // The step reports it, unless there is just no commit yet.
    }
  }

  private String whySkipped(Step.Judged step, Set<String> named, Set<Step.Judged> unaffected) {
    String id = step instanceof Step.MutantTest test ? test.mutant().id() : "";
    if (step instanceof Step.Test test && test.isTrial()) {
      return "";
    } else if (!matches(step)) {
      return "--filter does not match it";
    } else if (!named.isEmpty() && !named.contains(id)) {
      return "--id does not name it";
    }
    return unaffected.contains(step)
        ? "nothing that it touches has changed since " + selection.since()
        : "";
  }

  private boolean matches(Step.Judged step) {
    PythonRegex filter = selection.filter();
    return filter == null || filter.search(step.name());
  }
}
