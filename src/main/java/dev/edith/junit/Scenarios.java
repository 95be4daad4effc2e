package dev.edith.junit;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.edith.run.plan.Workload;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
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
}
