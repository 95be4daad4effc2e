package dev.edith.runner.junit.child;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Suite;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs one suite's tests in a fork, and replaces the fork whenever a run has spoilt it. */
final class SuiteRunner {
  private final JavaProject project;
  private final IdleForks forks;
  private ForkSetup setup;

  SuiteRunner(JavaProject project, IdleForks forks, ForkSetup setup) {
    this.project = project;
    this.forks = forks;
    this.setup = setup;
  }

  static ForkSetup forSurvey(JavaProject project, Suite suite, List<String> measured) {
    List<String> folders = suite.searchPath().filter(project.folders()::contains).toList();
    // A module of the boot layer cannot be loaded a second time.
    boolean reloads = suite.modulePath().noneMatch(folders::contains);
    return new ForkSetup(suite, folders, reloads, true, measured, Set.of(), Map.of());
  }

  ForkSetup setup() {
    return setup;
  }

  /** Runs the unchanged suite. If it passes, later runs use what it has taught. */
  ForkReport survey() throws IOException, Unsupported {
    ForkRequest request = new ForkRequest(List.of(), List.of(), Set.of());
    ForkReport report = run(request);
    if (report.failure() != null && setup.reloads()) {
      stopReloading();
      report = run(request);
    }
    ForkReport.Findings findings = report.findings();
    if (findings != null) {
      Map<String, Long> turns = new HashMap<>();
      findings.tests().stream()
          .filter(ran -> ran.turns() > ForkSetup.FEW_TURNS)
          .forEach(ran -> turns.merge(ran.test().id(), ran.turns(), Math::max));
      setup =
          new ForkSetup(
              setup.suite(),
              setup.folders(),
              setup.reloads(),
              false,
              List.of(),
              findings.excluded(),
              turns);
    }
    return report;
  }

  ForkReport run(ForkRequest request) throws IOException, Unsupported {
    Fork used = forks.take(setup);
    boolean retire = true;
    ForkReport report;
    try {
      report = used.run(request);
      if (report.failure() != null
          && report.failure().cause() == ForkReport.Cause.EXIT
          && !project.exitFails()
          && used.exitCode() == 0) {
        throw new Unsupported("a test calls System.exit(0)");
      }
      retire = report.retire();
    } finally {
      if (retire) {
        used.kill();
      } else {
        forks.giveBack(used);
      }
    }
    if (report.bypassedLoader()) {
      stopReloading();
      return run(request);
    }
    return report;
  }

  /** The tests depend on their class loader, so from now on each run gets a JVM of its own. */
  private void stopReloading() {
    setup =
        new ForkSetup(
            setup.suite(),
            setup.folders(),
            false,
            setup.isSurvey(),
            setup.measured(),
            setup.excluded(),
            setup.turns());
  }
}
