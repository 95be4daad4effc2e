package dev.edith.engine;

import dev.edith.mutant.Mutant;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Footprint;
import dev.edith.runner.Observation;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says which tests a verdict of a warm runner rests on, so that it can outlast edits to others. */
public record TestScope(CoverageRun coverage, TestOrder order) {
  public List<CoverageRun.TestCase> all() {
    return coverage.tests();
  }

  /**
   * The tests that decide this verdict, in the suite as it is now. Empty if its killer is gone.
   * They must not vary with the tests' times; any others that ran are in the verdict's footprint.
   */
  public Optional<List<CoverageRun.TestCase>> deciding(Mutant mutant, Judgement verdict) {
    List<String> killers = verdict.evidence().killedBy();
    Optional<List<Integer>> tests =
        verdict.status() == Status.SURVIVED
            ? Optional.of(ofSurvivor(coverage.coverage().apply(mutant)))
            : IntStream.range(0, all().size())
                .filter(test -> killers.equals(List.of(order.name(test))))
                .mapToObj(order::withInfluences)
                .findFirst();
    return tests.map(indexes -> indexes.stream().map(all()::get).toList());
  }

  /** The same verdict, with the tests that cover the mutant now. */
  public Judgement withCoverage(Mutant mutant, Judgement verdict) {
    TestEvidence old = verdict.evidence();
    List<String> covering =
        coverage.coverage().apply(mutant).reaching().stream().mapToObj(order::name).toList();
    return verdict.withEvidence(
        new TestEvidence(old.runner(), old.killedBy(), covering, old.covered()));
  }

  /** What the deciding tests run with the mutant on, or null if that cannot be known cheaply. */
  @Nullable Footprint footprint(Verdict verdict, CoveringTests covering, Runs runs) {
    int killer = verdict.seen.culprit();
    if (killer >= 0) {
      return runs.footprintOf(verdict.mutant(), order.withPredecessors(killer));
    } else if (!verdict.seen.passed()) {
      return null;
    }
    List<Integer> tests = ofSurvivor(covering);
    if (tests.isEmpty()) {
      return new Footprint(Map.of(), Set.of());
    }
    Observation seen = runs.inOrder(verdict.mutant(), tests, false, false);
    return seen.passed() ? seen.footprint() : null;
  }

  /**
   * A test that does not reach a mutant runs as it does without it. That fails where the mutant's
   * effect can outlast the test that reaches it, and then every test counts.
   */
  private List<Integer> ofSurvivor(CoveringTests covering) {
    BitSet reaching = covering.reaching();
    IntPredicate changesState = test -> all().get(test).changes() != CoverageRun.Changes.NOTHING;
    boolean spreads =
        covering.covered() == null
            || covering.runsOutsideTests()
            || reaching.stream().anyMatch(changesState);
    return IntStream.range(0, all().size())
        .filter(
            test ->
                spreads
                    || reaching.get(test)
                    || (test < reaching.length() && changesState.test(test)))
        .boxed()
        .toList();
  }
}
