package dev.edith.run.mutant;

import dev.edith.change.TreePath;
import dev.edith.runner.ShellRunner;
import dev.edith.runner.TestRunner;
import dev.edith.runner.junit.JUnitFramework;
import dev.edith.runner.node.NodeFramework;
import dev.edith.runner.pytest.Pytest;
import dev.edith.runner.warm.WarmRunner;
import dev.edith.scenario.RunnerName;
import dev.edith.scenario.Setup;
import dev.edith.workspace.WorkingCopy;
import java.util.Set;
import java.util.function.Consumer;

/** The table of warm runners. */
final class Runners {
  private Runners() {}

  /** {@code warnings} hears why the command is used in place of a warm runner. */
  static TestRunner of(
      WorkingCopy copy,
      Setup setup,
      Set<TreePath> targets,
      int workers,
      Consumer<String> warnings) {
    ShellRunner shell = new ShellRunner(copy, setup);
    RunnerName name = setup.runner();
    if (name == null) {
      return shell;
    }
    return switch (name) {
      case JUNIT -> new WarmRunner(new JUnitFramework(workers), shell, targets, warnings);
      case PYTEST -> new WarmRunner(new Pytest(), shell, targets, warnings);
      case VITEST -> new WarmRunner(NodeFramework.VITEST, shell, targets, warnings);
      case JEST -> new WarmRunner(NodeFramework.JEST, shell, targets, warnings);
    };
  }
}
