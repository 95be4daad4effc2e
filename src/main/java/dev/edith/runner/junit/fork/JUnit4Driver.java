package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.Suite;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.runner.Description;
import org.junit.runner.Request;
import org.junit.runner.Runner;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.manipulation.NoTestsRemainException;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;
import org.junit.runner.notification.RunNotifier;

/** JUnit 4 without the Platform, which also runs the tests of JUnit 3. */
final class JUnit4Driver extends RunListener implements Driver {
  private final Suite suite;
  private final TestRun run;
  private String root = "";

  JUnit4Driver(Suite suite, TestRun run) {
    this.suite = suite;
    this.run = run;
  }

  @Override
  public void runWholeSuite() {
    suite.roots().forEach(name -> runClass(name, run::includes));
  }

  @Override
  public void run(List<ForkRequest.Pick> tests) {
    Map<String, Set<String>> byRoot = new LinkedHashMap<>();
    tests.forEach(test -> byRoot.computeIfAbsent(test.root(), r -> new HashSet<>()).add(test.id()));
    byRoot.forEach((name, ids) -> runClass(name, ids::contains));
  }

  @Override
  public void testStarted(Description test) {
    run.started(pick(test));
  }

  @Override
  public void testFinished(Description test) {
    run.finished(pick(test), true);
  }

  @Override
  public void testFailure(Failure failure) {
    run.failed(pick(failure.getDescription()), failure.getException());
  }

  private ForkRequest.Pick pick(Description what) {
    return new ForkRequest.Pick(what.isTest() ? what.getDisplayName() : root, root);
  }

  private void runClass(String name, Predicate<String> included) {
    if (run.isOver()) {
      return;
    }
    root = name;
    ForkRequest.Pick whole = new ForkRequest.Pick(name, name);
    run.started(whole);
    try {
      Class<?> type = Class.forName(name, false, Thread.currentThread().getContextClassLoader());
      Runner runner = Request.aClass(type).getRunner();
      new ByName(included).apply(runner);
      RunNotifier notifier = new RunNotifier();
      notifier.addListener(this);
      runner.run(notifier);
      run.finished(whole, false);
    } catch (NoTestsRemainException e) {
      // The command leaves out the whole class.
    } catch (ClassNotFoundException e) {
      run.failed(whole, e);
    }
  }

  private static final class ByName extends Filter {
    private final Predicate<String> included;

    ByName(Predicate<String> included) {
      this.included = included;
    }

    @Override
    public boolean shouldRun(Description test) {
      return test.isTest()
          ? included.test(test.getDisplayName())
          : test.getChildren().stream().anyMatch(this::shouldRun);
    }

    @Override
    public String describe() {
      return "the chosen tests";
    }
  }
}
