package dev.edith.runner.schemata;

import static java.util.Objects.requireNonNull;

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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds all mutants at once in a second copy, and switches one on for each run. */
public final class SchemataRunner implements WarmRunner {
  /** Switches slow the build and the tests, but by far less than this. */
  private static final int PATIENCE_FACTOR = 50;

  private static final Duration LEAST_PATIENCE = Duration.ofMinutes(5);

  /** What the first worker has learnt for the others, such as the arms that are in the build. */
  private record Learnt(
      Schemata schemata,
      TestLauncher launcher,
      List<Arm> built,
      Map<Replacement, Arm> switched,
      ProgramCoverage coverage,
      RealBuild realBuild) {
    CoveringTests covering(Mutant mutant) {
      Arm arm = switched.get(schemata.replacements.get(mutant));
      if (arm == null) {
        return CoveringTests.unknown();
      }
      BitSet reaching = new BitSet();
      for (int test = 0; test < coverage.tests.size(); test++) {
        reaching.set(test, coverage.tests.get(test).sites().contains(arm.site().id()));
      }
      return new CoveringTests(reaching, reaching, realBuild.reached.contains(arm.site().id()));
    }
  }

  private final CommandRunner command;
  private @Nullable SwitchedCopy copy;
  private @Nullable Learnt learnt;
  private @Nullable ProgramRun last;

  public SchemataRunner(Workbench bench, Setup setup) {
    command = new CommandRunner(bench, setup);
  }

  @Override
  public Setup probe() {
    return command.setup();
  }

  @Override
  public CoverageRun measure(List<Mutant> mutants, Times baseline) {
    Schemata schemata = new Schemata(mutants, command.bench().unchanged());
    if (schemata.files().isEmpty()) {
      throw new Unsupported("no mutant changes just one file of Go, Rust, C or C++");
    }
    Duration patience = baseline.total().multipliedBy(PATIENCE_FACTOR).plus(LEAST_PATIENCE);
    TimeBudget budget = new TimeBudget(patience, patience, false);
    copy = new SwitchedCopy(command, schemata.siteCount, budget.limit(patience));
    TestLauncher launcher = TestLauncher.of(command.setup());
    List<String> caveats = new ArrayList<>();
    SwitchedBuild build = new SwitchedBuild(copy, schemata, List.of(), schemata.arms);
    try {
      learnt = learn(schemata, launcher, build, budget);
    } catch (Unsupported e) {
      if (launcher == TestLauncher.OTHER) {
        throw e;
      }
      learnt = learn(schemata, TestLauncher.OTHER, build, budget);
      caveats.add("runs the whole command for each mutant: " + e.reason());
    }
    var cases = learnt.coverage.tests.stream().map(ProgramCoverage.Test::asCase).toList();
    return new CoverageRun(cases, learnt::covering, "", launcher == TestLauncher.MAKE, caveats);
  }

  private Learnt learn(
      Schemata schemata, TestLauncher launcher, SwitchedBuild build, TimeBudget budget) {
    List<Arm> built = build.build(launcher);
    ProgramCoverage coverage = new ProgramCoverage(copy(), launcher);
    Map<Replacement, Arm> switched = new HashMap<>();
    for (Arm arm : built) {
      // What runs during the build, as a generator of code does, needs a build for each mutant.
      int site = arm.site().id();
      if (build.hits.getOrDefault(site, 0) <= coverage.hits.getOrDefault(site, 0)) {
        switched.put(arm.change(), arm);
      }
    }
    Set<Integer> reached = new HashSet<>(build.hits.keySet());
    coverage.tests.forEach(test -> reached.addAll(test.ofProgram()));
    RealBuild real = new RealBuild(schemata.files(), reached, budget);
    return new Learnt(schemata, launcher, built, switched, coverage, real);
  }

  @Override
  public void follow(WarmRunner first) {
    SchemataRunner leader = (SchemataRunner) first;
    learnt = requireNonNull(leader.learnt);
    copy = new SwitchedCopy(command, learnt.schemata.siteCount, leader.copy().patience);
    new SwitchedBuild(copy, learnt.schemata, learnt.built, List.of()).build(learnt.launcher);
    if (!learnt.coverage.tests.stream().allMatch(it -> copy().programs.containsKey(it.program()))) {
      throw new Unsupported("the workers find different tests");
    }
  }

  @Override
  public Observation run(RunRequest request) {
    Learnt known = requireNonNull(learnt);
    Mutant mutant = request.mutant();
    ProgramRun run = new ProgramRun(copy(), known.coverage.tests, request);
    if (last != null && !mutant.isNone()) {
      run.goOnFrom(last);
    }
    last = run;
    if (mutant.isNone()) {
      return run.run(SwitchedCopy.OFF, test -> true);
    }
    Replacement change = known.schemata.replacements.get(mutant);
    if (change != null && known.realBuild.leavesOut(change, command)) {
      String why = "this build does not compile the code";

      return new Observation(Observation.Ending.NOT_COMPILED, why, "", Times.NONE, List.of());
    }
    Arm arm = known.switched.get(change);
    if (arm == null) {
      throw new Unsupported("");
    }
    int site = arm.site().id();
    Observation seen =
        run.run(SwitchedCopy.switchFor(arm, known.built), test -> test.ofProgram().contains(site));
    boolean survives = seen.passed() && request.tests().isEmpty();
    if (survives && known.coverage.unproven.contains(site)) {
      throw new Unsupported("a test passes although a deliberate break ends its program");
    } else if (survives && known.schemata.movesVisibleLines(mutant)) {
      throw new Unsupported("");
    }
    return seen.passed() && !survives
        ? seen
        : known.realBuild.failure(mutant, arm, survives, command).orElse(seen);
  }

  /** Measuring the coverage has tried one against each program. */
  @Override
  public Optional<Mutant> deliberateBreak(TreePath path, Entry.File source) {
    return Optional.empty();
  }

  @Override
  public void close() {
    if (copy != null) {
      copy.bench.close();
    }
  }

  private SwitchedCopy copy() {
    return requireNonNull(copy);
  }
}
