package dev.edith.runner.schemata;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Times;
import dev.edith.runner.Unsupported;
import dev.edith.runner.WarmRunner;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds all mutants at once in a second copy, and switches one on for each run. */
public final class SchemataRunner implements WarmRunner {
  /** Switches slow the build and the tests, but by far less than this. */
  private static final int PATIENCE_FACTOR = 50;

  private static final Duration LEAST_PATIENCE = Duration.ofMinutes(5);

  /** An arm that is in the build, and what switches it on. */
  private record Placed(Arm arm, int switchValue) {}

  /** What the first worker has learnt, which the others take over. */
  private record Learnt(
      Schemata schemata,
      TestLauncher launcher,
      List<Arm> built,
      IdentityHashMap<Mutant, Placed> placed,
      ProgramCoverage coverage,
      BitSet reached,
      RealBuild realBuild) {}

  private final Workbench bench;
  private final Setup setup;
  private final CommandRunner command;
  private @Nullable SwitchedCopy copy;
  private @Nullable Learnt learnt;

  /** Those of the coverage, in this worker's copy. */
  private List<TestProgram> programs = List.of();

  public SchemataRunner(Workbench bench, Setup setup) {
    this.bench = bench;
    this.setup = setup;
    command = new CommandRunner(bench, setup);
  }

  @Override
  public Setup probe() {
    return setup;
  }

  @Override
  public CoverageRun measure(List<Mutant> mutants, Times baseline) {
    Schemata schemata = new Schemata(mutants, bench.unchanged());
    if (schemata.files().isEmpty()) {
      throw new Unsupported("no mutant changes just one file of Go, Rust, C or C++");
    }
    Duration patience = baseline.total().multipliedBy(PATIENCE_FACTOR).plus(LEAST_PATIENCE);
    TimeBudget budget = new TimeBudget(patience, patience, false);
    copy = new SwitchedCopy(bench.another(), setup, schemata.siteCount(), budget.limit(patience));
    TestLauncher launcher = TestLauncher.of(setup);
    List<String> caveats = new ArrayList<>();
    SwitchedBuild build = new SwitchedBuild(copy, schemata, schemata.fitting(schemata.arms()));
    try {
      learnt = learn(schemata, launcher, build, budget);
    } catch (Unsupported e) {
      if (launcher == TestLauncher.OTHER) {
        throw e;
      }
      learnt = learn(schemata, TestLauncher.OTHER, build, budget);
      caveats.add("runs the whole command for each mutant: " + e.reason());
    }
    programs = learnt.coverage().programs;
    return new CoverageRun(
        learnt.coverage().cases, this::covering, "", launcher == TestLauncher.MAKE, caveats);
  }

  @Override
  public void follow(WarmRunner first) {
    SchemataRunner leader = (SchemataRunner) first;
    learnt = leader.learnt();
    copy =
        new SwitchedCopy(
            bench.another(), setup, learnt.schemata().siteCount(), leader.copy().patience);
    SwitchedBuild build = new SwitchedBuild(copy, learnt.schemata(), learnt.built());
    build.repeat(learnt.launcher());
    List<TestProgram> own = learnt.launcher().programs(copy, build.output());
    programs = new ArrayList<>();
    for (TestProgram theirs : leader.programs) {
      TestProgram same =
          own.stream()
              .filter(each -> each.name().equals(theirs.name()))
              .findAny()
              .orElseThrow(() -> new Unsupported("the workers find different tests"));
      programs.add(new TestProgram(same.name(), same.command(), theirs.harness()));
    }
  }

  @Override
  public Observation run(RunRequest request) {
    Mutant mutant = request.mutant();
    ProgramCoverage coverage = learnt().coverage();
    if (mutant.isNone()) {
      return new ProgramRun(copy(), programs, coverage, request, null).run(SwitchedCopy.OFF);
    }
    RealBuild real = learnt().realBuild();
    Replacement change =
        learnt().schemata().replacement(mutant).orElseThrow(() -> new Unsupported(""));
    if (real.leavesOut(change, command)) {
      return new Observation(
          Observation.Ending.NOT_COMPILED,
          "this build does not compile the code",
          "",
          new Times(Duration.ZERO, Duration.ZERO),
          List.of());
    }
    Placed placed = learnt().placed().get(mutant);
    if (placed == null) {
      throw new Unsupported("");
    }
    Site site = placed.arm().site;
    Observation seen =
        new ProgramRun(copy(), programs, coverage, request, site).run(placed.switchValue());
    boolean survives = seen.passed() && request.tests().isEmpty();
    if (survives && coverage.unproven.get(site.id())) {
      throw new Unsupported("a test passes although a deliberate break ends its program");
    } else if (survives && learnt().schemata().movesVisibleLines(mutant)) {
      throw new Unsupported("");
    }
    return seen.passed() && !survives
        ? seen
        : real.failure(placed.arm(), survives, command).orElse(seen);
  }

  /** Measuring the coverage has tried one against each program. */
  @Override
  public Optional<Mutant> deliberateBreak(TreePath path, Entry.File source) {
    return Optional.empty();
  }

  @Override
  public void close() {
    if (copy != null) {
      copy.close();
    }
  }

  private Learnt learn(
      Schemata schemata, TestLauncher launcher, SwitchedBuild build, TimeBudget budget) {
    List<Arm> built = build.build(launcher);
    ProgramCoverage coverage =
        new ProgramCoverage(copy(), launcher.programs(copy(), build.output()), launcher);
    // What runs during the build, as a generator of code does, needs a build for each mutant.
    BitSet inBuild = build.reachedBeyond(coverage.hits);
    IdentityHashMap<Mutant, Placed> placed = new IdentityHashMap<>();
    SwitchedText.bySite(built)
        .forEach(
            (site, own) -> {
              for (int i = 0; i < own.size() && !inBuild.get(site.id()); i++) {
                placed.put(
                    own.get(i).mutant, new Placed(own.get(i), SwitchedCopy.switchFor(site, i + 1)));
              }
            });
    BitSet reached = (BitSet) inBuild.clone();
    coverage.sitesOfProgram.forEach(reached::or);
    return new Learnt(
        schemata,
        launcher,
        built,
        placed,
        coverage,
        reached,
        new RealBuild(schemata.files(), reached, budget));
  }

  private CoveringTests covering(Mutant mutant) {
    Placed placed = learnt().placed().get(mutant);
    if (placed == null) {
      return CoveringTests.unknown();
    }
    int site = placed.arm().site.id();
    List<ProgramCoverage.Test> tests = learnt().coverage().tests;
    BitSet reaching = new BitSet();
    for (int test = 0; test < tests.size(); test++) {
      reaching.set(test, tests.get(test).sites().get(site));
    }
    return new CoveringTests(reaching, reaching, learnt().reached().get(site));
  }

  private Learnt learnt() {
    return Objects.requireNonNull(learnt);
  }

  private SwitchedCopy copy() {
    return Objects.requireNonNull(copy);
  }
}
