package dev.edith.engine;

import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.process.Threads;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.Unsupported;
import dev.edith.runner.WarmRunner;
import dev.edith.runner.Workbench;
import dev.edith.runner.child.ChildRunner;
import dev.edith.runner.junit.JUnitFramework;
import dev.edith.runner.node.NodeFramework;
import dev.edith.runner.python.PythonFramework;
import dev.edith.runner.schemata.SchemataRunner;
import dev.edith.scenario.RunnerName;
import dev.edith.scenario.Setup;
import dev.edith.workspace.WorkingCopy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Gets the workers ready for a suite. The first runs the unchanged tests by the real command, and
 * then with coverage in its warm runner. The others only build, and take over what it has learnt.
 */
final class Baseline implements AutoCloseable {
  /**
   * Java's optimizing JIT compiler halves the time of JUnit and the compilers, but takes half a
   * minute of CPU time to get there. Only so many mutants repay that, and only on a core that would
   * otherwise be idle.
   */
  private static final int LONG_RUN = 150;

  private final Engine engine;
  private final Setup setup;
  private final List<Task> tasks;
  private final List<Workbench> benches;
  private final TimeLimits limits;
  private final Set<TreePath> targets = new TreeSet<>();
  private final Map<Workbench, WarmRunner> warm = new ConcurrentHashMap<>();
  private @Nullable CoverageRun coverage;

  Baseline(
      Engine engine, Setup setup, List<Task> tasks, List<Workbench> benches, TimeLimits limits) {
    this.engine = engine;
    this.setup = setup;
    this.tasks = tasks;
    this.benches = benches;
    this.limits = limits;
    tasks.forEach(task -> targets.addAll(task.mutant().targetsIn(benches.get(0).unchanged())));
  }

  /** Returns the real command's run. */
  Observation run() {
    Workbench first = benches.get(0);
    AtomicReference<Observation> result = new AtomicReference<>();
    Threads.each(
        benches,
        bench -> {
          bench.confine(engine.options().sandbox().apply(setup));
          if (bench.equals(first)) {
            result.set(engine.machine().shared(() -> lead(first)));
          } else {
            engine.machine().shared(() -> bench.baseline(targets, () -> build(bench)));
          }
        });
    Observation seen = Objects.requireNonNull(result.get());
    if (seen.passed()) {
      limits.observe(Via.COMMAND, seen.times());
      Threads.each(benches.subList(1, benches.size()), this::follow);
      benches.forEach(bench -> bench.boundBy(first));
    }
    return seen;
  }

  /** Why the baseline failed, as the rest of a sentence about it. */
  String explain(Observation failure) {
    // Trying it unconfined would tell for sure, and might do the harm that the sandbox has
    // prevented.
    WorkingCopy copy = benches.get(0).copy();
    if (copy.denied(failure.output()).isPresent()) {
      return " fails in the sandbox: with no change, " + failure.description();
    }
    boolean inBuild = failure.ending() == Observation.Ending.BUILD_FAILED;
    return (" fails: with no change, " + failure.description())
        + ("\nSee whether this passes in a fresh clone: "
            + (inBuild ? setup.build() : setup.command()))
        + "\n'edith mutate' can bring ignored files with --with PATH, prepare with --setup CMD,"
        + " or leave a module out with --exclude."
        + (copy.isConfined()
            ? "\nIf it fails only in the sandbox, name the place that it changes with --writable PATH."
            : "");
  }

  /** What it has shown, for the judges to go on from. */
  Evidence evidence() {
    String runner = String.valueOf(setup.runner());
    return new Evidence(runner, coverage, tasks, benches.size(), limits, engine.listener());
  }

  /** The runs of each worker. */
  List<Runs> runs(Evidence evidence) {
    return benches.stream()
        .map(
            bench ->
                new Runs(
                    new CommandRunner(bench, setup),
                    warm.get(bench),
                    engine.machine(),
                    evidence,
                    engine.options()))
        .toList();
  }

  /** The table of warm runners. {@code optimizes} is whether a JVM may use its slower JIT. */
  static WarmRunner warmRunner(RunnerName name, Workbench bench, Setup setup, boolean optimizes) {
    return switch (name) {
      case JUNIT -> new ChildRunner(new JUnitFramework(optimizes), bench, setup);
      case PYTEST -> new ChildRunner(PythonFramework.PYTEST, bench, setup);
      case UNITTEST -> new ChildRunner(PythonFramework.UNITTEST, bench, setup);
      case VITEST -> new ChildRunner(NodeFramework.VITEST, bench, setup);
      case SCHEMATA -> new SchemataRunner(bench, setup);
      case JEST -> new ChildRunner(NodeFramework.JEST, bench, setup);
      case MOCHA -> new ChildRunner(NodeFramework.MOCHA, bench, setup);
    };
  }

  @Override
  public void close() {
    Threads.each(List.copyOf(warm.values()), WarmRunner::close);
  }

  private Observation lead(Workbench bench) {
    Observation seen = null;
    try {
      WarmRunner runner = newRunner(bench);
      Setup probed = runner == null ? setup : runner.probe();
      seen = bench.baseline(targets, () -> command(bench, probed));
      if (runner != null && seen.passed()) {
        coverage = runner.measure(tasks.stream().map(Task::mutant).toList(), seen.times());
        String subject = "the " + setup.runner() + " runner ";
        coverage.caveats().forEach(it -> engine.listener().notice(tasks.get(0), subject + it));
      } else if (!probed.equals(setup) && !seen.timedOut()) {
        seen = bench.baseline(targets, () -> command(bench, setup));
        if (seen.passed()) {
          throw new Unsupported("the command fails with its probe, and passes without");
        }
      }
    } catch (Unsupported e) {
      stepBack(bench, e);
    }
    return seen != null ? seen : bench.baseline(targets, () -> command(bench, setup));
  }

  private void follow(Workbench bench) {
    try {
      WarmRunner first = warm.get(benches.get(0));
      if (first != null) {
        Objects.requireNonNull(newRunner(bench)).follow(first);
      }
    } catch (Unsupported e) {
      stepBack(bench, e);
    }
  }

  private @Nullable WarmRunner newRunner(Workbench bench) {
    RunnerName name = setup.runner();
    boolean optimizes =
        tasks.size() >= LONG_RUN * benches.size()
            && Runtime.getRuntime().availableProcessors() >= 2 * benches.size();
    return name == null
        ? null
        : warm.computeIfAbsent(bench, own -> warmRunner(name, own, setup, optimizes));
  }

  private void stepBack(Workbench bench, Unsupported why) {
    Optional.ofNullable(warm.remove(bench)).ifPresent(WarmRunner::close);
    engine.listener().notice(tasks.get(0), stepsBack(setup, why.reason()));
  }

  static String stepsBack(Setup suite, String reason) {
    String where = suite.module().isEmpty() ? "" : " for " + suite.module();
    return "the %s runner is not used%s, and the command judges the mutants: %s"
        .formatted(suite.runner(), where, reason);
  }

  private Observation build(Workbench bench) {
    return bench.with(Mutant.NONE, () -> new CommandRunner(bench, setup).build(limits.generous()));
  }

  private Observation command(Workbench bench, Setup commands) {
    return new CommandRunner(bench, commands)
        .run(RunRequest.wholeSuite(Mutant.NONE, limits.generous()));
  }
}
