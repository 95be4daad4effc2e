package dev.edith.run.plan;

import dev.edith.git.Repo;
import dev.edith.regex.PythonRegex;
import dev.edith.run.stage.StepInputs;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import dev.edith.workspace.ContentDigest;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.Constants;

/**
 * Numbers the tests and mutants, and decides which this run judges. Every shard computes the same
 * deal from the scenarios alone: mutants go round one by one, and all tests of a file go together.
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
    Predicate<Step.MutantTest> affected =
        since == null ? mutant -> true : Since.affected(scenarios, since, options);
    Predicate<Step.Judged> named = IdSelection.of(selection.ids(), scenarios);
    int files = 0;
    int mutants = 0;
    boolean matched = false;
    for (Scenario scenario : scenarios) {
      int file = files;
      for (Step.Judged step : scenario.judged()) {
        matched |= matches(step);
        String skipped =
            !matches(step)
                ? "--filter does not match it"
                : named.test(step) ? "" : "--id does not name it";
        int unit = file;
        if (step instanceof Step.MutantTest mutant) {
          if (skipped.isEmpty() && !affected.test(mutant)) {
            skipped = "nothing that it touches has changed since " + since;
          }
          // Those that are skipped take no turn, so that the work is spread evenly.
          unit = skipped.isEmpty() ? mutants++ : plannedTests.size();
        } else {
          files = file + 1;
          skipped = step instanceof Step.Test test && test.isTrial() ? "" : skipped;
        }
        PlannedTest planned =
            new PlannedTest(plannedTests.size(), step, selection.shard().owns(unit), skipped);
        plannedTests.add(planned);
        byStep.put(step, planned);
      }
    }
    List<PlannedTest> warm =
        plannedTests.stream()
            .filter(
                each ->
                    each.isWanted()
                        && each.step() instanceof Step.MutantTest
                        && each.step().setup().runner() != null)
            .toList();
    int sample = Math.min(options.judging().audit(), warm.size());
    for (long i = 0; i < sample; i++) {
      audited.add(warm.get((int) ((2 * i + 1) * warm.size() / (2L * sample))).order());
    }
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

  /** Whether {@code --audit} also judges this mutant by the real command. */
  public boolean isAudited(PlannedTest planned) {
    return audited.contains(planned.order());
  }

  /** Whether there is a reason to carry out these steps. */
  public boolean needs(List<Step> steps) {
    List<PlannedTest> own = tests(steps);
    return own.isEmpty() ? selection.shard().owns(0) : own.stream().anyMatch(PlannedTest::isWanted);
  }

  public String fingerprint() {
    MessageDigest digest = Constants.newMessageDigest();
    for (Scenario scenario : scenarios) {
      for (Source source : scenario.sources()) {
        digest.update(Utf8.encode(source.lines().toNormalText() + "\0"));
      }
    }
    for (Scenario scenario : scenarios) {
      scenario.steps().stream()
          .filter(Step.Checkout.class::isInstance)
          .forEach(step -> digest.update(Utf8.encode(treeOf((Step.Checkout) step))));
    }
    if (selection.shard().count() > 1) {
      ContentDigest copied = new ContentDigest();
      scenarios.forEach(scenario -> addCopies(scenario.steps(), copied));
      digest.update(Utf8.encode(copied.hex()));
    }
    // No scenario's text holds its generated mutants.
    for (PlannedTest planned : plannedTests) {
      if (planned.step() instanceof Step.MutantTest mutant && mutant.isGenerated()) {
        digest.update(Utf8.encode(mutant.mutant().id() + mutant.name()));
      }
    }
    // What is skipped decides the deal, so shards that disagree on it do not belong together.
    plannedTests.forEach(planned -> digest.update((byte) (planned.skipped().isEmpty() ? 1 : 0)));
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Tells shards of different copied sources apart. */
  private static void addCopies(List<Step> steps, ContentDigest digest) {
    for (Step.Copy copy : Scenario.all(Step.Copy.class, steps)) {
      try {
        digest.addCopy(copy.input(), copy.source(), copy.target());
      } catch (Problem problem) {
        // The step reports it.
      }
    }
  }

  /** Tells shards of different commits apart. */
  private String treeOf(Step.Checkout step) {
    try (Repo repo = StepInputs.repository(step, environment)) {
      return repo.treeId(repo.resolve(step.revision() == null ? "HEAD" : step.revision()));
    } catch (Problem problem) {
      // The checkout reports it, unless there is just no commit yet.
      return "";
    }
  }

  private boolean matches(Step.Judged step) {
    PythonRegex filter = selection.filter();
    return filter == null || filter.search(step.name());
  }
}
