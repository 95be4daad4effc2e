package dev.edith.engine;

import dev.edith.runner.Runner;
import dev.edith.runner.WarmRunner;
import dev.edith.runner.Workbench;
import dev.edith.runner.child.ChildRunner;
import dev.edith.runner.junit.JUnitFramework;
import dev.edith.runner.node.NodeFramework;
import dev.edith.runner.python.PythonFramework;
import dev.edith.runner.schemata.SchemataRunner;
import dev.edith.scenario.RunnerName;
import dev.edith.scenario.Setup;
import org.jspecify.annotations.Nullable;

/** The runners of one worker. */
record Runners(Runner command, @Nullable WarmRunner warm) {

  /** The table of warm runners. The {@code workers} include this one. */
  static WarmRunner warm(RunnerName name, Workbench bench, Setup setup, int workers) {
    return switch (name) {
      case JUNIT -> new ChildRunner(new JUnitFramework(workers), bench, setup);
      case PYTEST -> new ChildRunner(PythonFramework.PYTEST, bench, setup);
      case UNITTEST -> new ChildRunner(PythonFramework.UNITTEST, bench, setup);
      case VITEST -> new ChildRunner(NodeFramework.VITEST, bench, setup);
      case SCHEMATA -> new SchemataRunner(bench, setup);
      case JEST -> new ChildRunner(NodeFramework.JEST, bench, setup);
      case MOCHA -> new ChildRunner(NodeFramework.MOCHA, bench, setup);
    };
  }
}
