package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.model.ForkRequest.Pick;
import java.util.List;
import java.util.Map;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** JUnit 5 and later, with any engine. It uses only what version 1.0 of the Platform had. */
final class PlatformDriver implements TestExecutionListener {
  private final TestRun run;
  private final Map<String, String> parameters;
  private final Launcher launcher = LauncherFactory.create();

  PlatformDriver(TestRun run, Map<String, String> parameters) {
    this.run = run;
    this.parameters = parameters;
  }

  void run(List<Pick> tests) {
    PostDiscoveryFilter filter =
        test ->
            FilterResult.includedIf(test.isRoot() || run.includes(test.getUniqueId().toString()));
    launcher.execute(
        LauncherDiscoveryRequestBuilder.request()
            .selectors(
                tests.stream().map(Pick::id).map(DiscoverySelectors::selectUniqueId).toList())
            .configurationParameters(parameters)
            .filters(filter)
            .build(),
        this);
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    run.started(pick(test));
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (result.getStatus() == TestExecutionResult.Status.FAILED) {
      run.failed(pick(test), result.getThrowable().orElseGet(AssertionError::new));
    }
    run.finished(pick(test), test.isTest());
  }

  /** An id begins with the segments of its engine and of its class. */
  private static Pick pick(TestIdentifier test) {
    String id = test.getUniqueId();
    int end = id.indexOf('/', id.indexOf('/') + 1);
    return new Pick(id, end < 0 ? id : id.substring(0, end));
  }
}
