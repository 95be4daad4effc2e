package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.Suite;
import java.util.List;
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
final class PlatformDriver implements Driver, TestExecutionListener {
  private final Suite suite;
  private final TestRun run;
  private final Launcher launcher = LauncherFactory.create();

  PlatformDriver(Suite suite, TestRun run) {
    this.suite = suite;
    this.run = run;
  }

  @Override
  public void runWholeSuite() {
    PostDiscoveryFilter filter =
        test ->
            FilterResult.includedIf(test.isRoot() || run.includes(test.getUniqueId().toString()));
    launcher.execute(request(suite.roots()).filters(filter).build(), this);
  }

  @Override
  public void run(List<ForkRequest.Pick> tests) {
    launcher.execute(request(tests.stream().map(ForkRequest.Pick::id).toList()).build(), this);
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
  private static ForkRequest.Pick pick(TestIdentifier test) {
    String id = test.getUniqueId();
    int end = id.indexOf('/', id.indexOf('/') + 1);
    return new ForkRequest.Pick(id, end < 0 ? id : id.substring(0, end));
  }

  private LauncherDiscoveryRequestBuilder request(List<String> ids) {
    return LauncherDiscoveryRequestBuilder.request()
        .selectors(ids.stream().map(DiscoverySelectors::selectUniqueId).toList())
        .configurationParameters(suite.parameters());
  }
}
