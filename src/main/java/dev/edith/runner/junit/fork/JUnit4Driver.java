package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.model.ForkRequest.Pick;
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
final class JUnit4Driver extends RunListener {
  private final TestRun run;
  private String root = "";

  JUnit4Driver(TestRun run) {
    this.run = run;
  }

  void run(List<Pick> tests) {
    Map<String, Set<String>> byRoot = new LinkedHashMap<>();
    tests.forEach(test -> byRoot.computeIfAbsent(test.root(), r -> new HashSet<>()).add(test.id()));
    byRoot.forEach(
        (name, ids) -> runClass(name, ids.contains(name) ? run::includes : ids::contains));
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

  private Pick pick(Description what) {
    return new Pick(what.isTest() ? what.getDisplayName() : root, root);
  }

  private void runClass(String name, Predicate<String> included) {
    if (run.isOver()) {
      return;
    }
    root = name;
    Pick whole = new Pick(name, name);
    run.started(whole);
    try {
      Class<?> type = Class.forName(name, false, Thread.currentThread().getContextClassLoader());
      Runner runner = Request.aClass(type).getRunner();
      byName(included).apply(runner);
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

  private static Filter byName(Predicate<String> included) {
    return new Filter() {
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
    };
  }
}
