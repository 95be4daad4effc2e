package dev.edith.junit;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.edith.process.Cancellation;
import dev.edith.report.Wording;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.run.Session;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.plan.Workload;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;

/**
 * Scenarios as dynamic tests.
 *
 * <pre>{@code
 * @TestFactory
 * Stream<DynamicNode> scenarios() {
 *   return Scenarios.in(Path.of("scenarios"));
 * }
 * }</pre>
 */
public final class Scenarios {
  private Scenarios() {}

  /**
   * A container for each scenario, with a test for each of its tests and mutants. They run as under
   * {@code edith run PATH} in the current folder. This call only parses, and generates the mutants
   * of {@code mutate} sections; if that fails, or finds no test, the stream holds tests that fail
   * and say why.
   *
   * @param path a scenario, or a folder to search for them
   */
  public static Stream<DynamicNode> in(Path path) {
    List<Scenario> scenarios;
    try {
      scenarios = Workload.ofFiles(List.of(path.toString()), SharedRun.options()).scenarios();
    } catch (Problem problem) {
      return problem.all().stream().map(each -> failing(each, path));
    }
    if (scenarios.stream().allMatch(scenario -> scenario.judged().isEmpty())) {
      Problem empty = new Problem(Problem.Kind.MISSING_INPUT, path + " holds no test or mutant");
      return Stream.of(failing(empty, path));
    }
    return scenarios.stream().map(Scenarios::container);
  }

  private static DynamicNode container(Scenario scenario) {
    SharedRun run = new SharedRun(scenario);
    List<Step.Judged> steps = scenario.judged();
    Stream<DynamicNode> tests =
        steps.isEmpty()
            ? Stream.of(dynamicTest("Its steps can be carried out.", run::assertNoFault))
            : IntStream.range(0, steps.size()).mapToObj(i -> test(steps.get(i), i, run));
    return dynamicContainer(Printable.line(scenario.name()), scenario.file().toUri(), tests);
  }

  private static DynamicNode test(Step.Judged step, int order, SharedRun run) {
    String name = step.name().isBlank() ? "line " + step.at().line() : step.name();
    return dynamicTest(Printable.line(name), source(step.at()), () -> run.assertHolds(order));
  }

  private static DynamicNode failing(Problem problem, Path path) {
    Location at = problem.location();
    String name = Printable.line(at == null ? path.toAbsolutePath().toString() : at.toString());
    return dynamicTest(name, at == null ? path.toUri() : source(at), () -> fail(problem.render()));
  }

  private static URI source(Location at) {
    return URI.create(Path.of(at.file()).toAbsolutePath().toUri() + "?line=" + at.line());
  }

  /**
   * The one run of a scenario from which all its dynamic tests take their verdicts. The first to
   * ask waits for the whole of it, so that nothing is left running whichever tests JUnit selects,
   * in whatever order or threads.
   */
  private static final class SharedRun {
    private final Scenario scenario;

    private boolean started;
    private List<Result> results = List.of();

    /** As one text, empty if there are none. */
    private String faults;

    SharedRun(Scenario scenario) {
      this.scenario = scenario;

      faults = "The run of " + scenario.name() + " did not end.";
    }

    static RunOptions options() {
      return new RunOptions(Path.of("").toAbsolutePath(), System.getenv(), new Cancellation());
    }

    /** A fault of the scenario fails the tests that it kept from running, and the last one. */
    synchronized void assertHolds(int order) throws InterruptedException, ExecutionException {
      runOnce();
      if (order >= results.size() || results.get(order).order() != order) {
        fail("This was not judged.\n" + faults);
      }
      Result result = results.get(order);
      if (result.wentWrong()) {
        fail(Printable.text(Wording.account(result)) + faults);
      }
      if (result.isSkipped() || order == results.size() - 1) {
        assertNoFault();
      }
      if (result.isSkipped()) {
        abort(Printable.text(Wording.account(result)));
      }
    }

    synchronized void assertNoFault() throws InterruptedException, ExecutionException {
      runOnce();
      if (!faults.isEmpty()) {
        fail(faults);
      }
    }

    /** If the run is cut short, later tests must not start it again. */
    private void runOnce() throws InterruptedException, ExecutionException {
      if (!started) {
        started = true;
        RunResult run = run();
        System.Logger log = System.getLogger(Scenarios.class.getName());
        run.warnings().forEach(warning -> log.log(System.Logger.Level.WARNING, warning.render()));
        List<RunError> all = new RunSummary(run, null, true).faults();
        faults = Printable.text(String.join("\n", all.stream().map(RunError::message).toList()));
        results = run.results();
      }
    }

    /** On a thread of its own, so that an interrupt, or the JVM's end, can stop it cleanly. */
    private RunResult run() throws InterruptedException, ExecutionException {
      RunOptions options = options();
      RunPlan plan;
      try {
        plan = new RunPlan(new Workload(List.of(scenario), List.of()), options);
      } catch (Problem problem) {
        return RunResult.refused(problem, options.shard);
      }
      CompletableFuture<RunResult> running =
          CompletableFuture.supplyAsync(
              () -> Session.run(plan, new RunListener() {}),
              task -> new Thread(task, "edith").start());
      Runnable stop =
          () -> {
            options.cancellation.request();
            Object unused = running.handle((run, failure) -> true).join();
          };
      Thread hook = new Thread(stop);
      Runtime.getRuntime().addShutdownHook(hook);
      try {
        return running.get();
      } finally {
        stop.run();
        try {
          Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
          // The JVM is ending, and the hook has done its work.
        }
      }
    }
  }
}
