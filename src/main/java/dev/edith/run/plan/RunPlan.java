package dev.edith.run.plan;

import dev.edith.git.Repo;
import dev.edith.mutant.MutantIds;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.ContentDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Numbers the tests and mutants, and decides which this run judges. Every shard finds its part from
 * the scenarios alone: shards get mutants round-robin, and all tests of a file together.
 */
public final class RunPlan {
  public final List<Scenario> scenarios;
  public final RunOptions options;
  public final Acceptance acceptance;
  public final List<PlannedTest> tests = new ArrayList<>();
  private final Since since;
  private final Set<Integer> audited = new HashSet<>();
  private final IdentityHashMap<Step.Judged, PlannedTest> byStep = new IdentityHashMap<>();

  /** Whether it is empty because no changed line has a mutant. */
  public final boolean nothingToMutate;

  public RunPlan(Workload workload, RunOptions options) {
    this.options = options;
    scenarios = workload.scenarios();
    acceptance = new Acceptance(workload, options);
    since = new Since(workload, options);
    List<Step> steps = scenarios.stream().flatMap(each -> each.steps().stream()).toList();
    List<String> ids =
        Scenario.all(Step.MutantTest.class, steps).stream()
            .map(step -> step.mutant().id())
            .toList();
    Set<String> named = MutantIds.named(options.ids, ids);
    int files = 0;
    int mutants = 0;
    for (Scenario scenario : scenarios) {
      int file = files;
      String rerun = options.rerun.apply(scenario.name());
      for (Step.Judged step : scenario.judged()) {
        int order = tests.size();
        String skipped = whySkipped(step, named);
        boolean accepted = false;
        int unit = file;
        if (step instanceof Step.MutantTest mutant) {
          accepted = acceptance.admit(order, mutant, scenario);
          // Those that are skipped take no turn, so that the work is spread evenly.
          unit = skipped.isEmpty() ? mutants++ : order;
        } else {
          files = file + 1;
        }
        boolean reported = options.shard.owns(unit);
        tests.add(new PlannedTest(order, step, reported, skipped, accepted, rerun));
        byStep.put(step, tests.get(order));
      }
    }
    nothingToMutate = tests.isEmpty() && options.since != null && !workload.inventories().isEmpty();
    List<PlannedTest> warm =
        wantedMutants(steps).filter(each -> each.step().setup().runner() != null).toList();
    int sample = Math.min(options.audit, warm.size());
    for (long i = 0; i < sample; i++) {
      audited.add(warm.get((int) ((2 * i + 1) * warm.size() / (2L * sample))).order());
    }
    boolean matched = tests.stream().anyMatch(each -> matches(each.step()));
    if (!matched && !tests.isEmpty() && !options.allowEmpty) {
      throw Problem.missing(
          "--filter matches no name, so nothing is tested",
          "'edith run --list' shows the names, and --allow-empty accepts this.");
    }
  }

  /** Those of parsing, and of {@code --since}. */
  public List<Warning> warnings() {
    Stream<Warning> parsed = scenarios.stream().flatMap(each -> each.warnings().stream());
    return Stream.concat(parsed, since.warnings.stream()).toList();
  }

  public PlannedTest test(Step.Judged step) {
    return Objects.requireNonNull(byStep.get(step));
  }

  public List<PlannedTest> tests(List<Step> steps) {
    return Scenario.all(Step.Judged.class, steps).stream().map(this::test).toList();
  }

  public Stream<PlannedTest> wantedMutants(List<Step> steps) {
    return tests(steps).stream()
        .filter(each -> each.isWanted() && each.step() instanceof Step.MutantTest);
  }

  /** Whether {@code --audit} also judges this mutant by the real command. */
  public boolean isAudited(PlannedTest planned) {
    return audited.contains(planned.order());
  }

  /** Whether there is a reason to carry out these steps. */
  public boolean needs(List<Step> steps) {
    List<PlannedTest> own = tests(steps);
    return own.isEmpty() ? options.shard.owns(0) : own.stream().anyMatch(PlannedTest::isWanted);
  }

  /** Equal for shards of the same scenarios, files and selection. */
  public String fingerprint() {
    ContentDigest digest = new ContentDigest();
    for (Scenario scenario : scenarios) {
      scenario.sources().forEach(source -> digest.add(source.lines().toNormalText()));
      Scenario.all(Step.class, scenario.steps()).forEach(step -> addFiles(step, digest));
    }
    for (PlannedTest planned : tests) {
      // No scenario's text holds its generated mutants.
      if (planned.step() instanceof Step.MutantTest mutant && mutant.isGenerated()) {
        digest.add(mutant.mutant().id() + mutant.name());
      }
      // What is skipped decides who gets what, so shards must agree on it.
      digest.add(planned.skipped().isEmpty() ? "judged" : "skipped");
    }
    return digest.hex();
  }

  /** Tells shards of different commits, or of different copied sources, apart. */
  private void addFiles(Step step, ContentDigest digest) {
    try {
      if (step instanceof Step.Copy copy && options.shard.count() > 1) {
        digest.addCopy(copy.input(), copy.source(), copy.target());
      } else if (step instanceof Step.Checkout checkout) {
        String revision = Objects.requireNonNullElse(checkout.revision(), "HEAD");
        try (Repo repo = options.repository(checkout)) {
          digest.add(repo.tree(repo.resolve(revision)).id());
        }
      }
    } catch (Problem problem) {
      // The step reports it, unless there is just no commit yet.
    }
  }

  private String whySkipped(Step.Judged step, Set<String> named) {
    String id = step instanceof Step.MutantTest test ? test.mutant().id() : "";
    if (step instanceof Step.Test test && test.isTrial()) {
      return "";
    } else if (!matches(step)) {
      return "--filter does not match it";
    } else if (!named.isEmpty() && !named.contains(id)) {
      return "--id does not name it";
    }
    return since.unaffected.contains(step)
        ? "nothing that it touches has changed since " + options.since
        : "";
  }

  private boolean matches(Step.Judged step) {
    return options.filter == null || options.filter.search(step.name());
  }
}
