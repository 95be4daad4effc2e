package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkRequest.Pick;
import dev.edith.runner.junit.model.ForkRequest.Purpose;
import dev.edith.runner.junit.model.Suite;
import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One request's run. It hands the tests to a driver, and hears from that how they go. */
final class TestRun {
  /** Each launch of JUnit takes this many times as many tests as the last, from one. */
  private static final int BATCH_GROWTH = 6;

  private static final Pattern FRAMEWORK_FRAME =
      Pattern.compile(
          "\tat (org\\.junit\\.|(java\\.base/)?(jdk\\.internal|java\\.(lang\\.(reflect|Thread)|util))"
              + "|dev\\.edith\\.runner\\.junit\\.(fork|boot)\\.).*\n");

  private final ForkRequest request;
  private final Suite suite;
  private final LineCoverage coverage;
  private final @Nullable CoverageRecorder recorder;
  private final boolean traces;
  private final Set<String> read = ConcurrentHashMap.newKeySet();
  private final List<Pick> failed = new CopyOnWriteArrayList<>();
  private volatile Pick current = new Pick("", "");
  private volatile Ending ending = Ending.FINISHED;
  private volatile String output = "";

  TestRun(ForkRequest request, Suite suite, LineCoverage coverage) {
    this.request = request;
    this.suite = suite;
    this.coverage = coverage;
    recorder = request.purpose() == Purpose.COVERAGE ? new CoverageRecorder(suite, coverage) : null;
    // A library that stays loaded does not read its files again.
    traces = request.purpose() == Purpose.TRACE && !request.sharesLibraries();
    if (traces) {
      coverage.drainTo(new HashMap<>());
      FileAccess.listen(path -> read.add(new File(path).getAbsolutePath()));
    }
  }

  /** It loads them through the thread's context class loader. */
  void runTests(int reruns) throws ReflectiveOperationException {
    // JUnit decides the order among the tests of one call.
    Consumer<List<Pick>> driver =
        suite.isJUnit4()
            ? new JUnit4Driver(this)::run
            : new PlatformDriver(this, suite.parameters())::run;
    List<Pick> tests =
        request.tests().isEmpty()
            ? suite.roots().stream().map(root -> new Pick(root, root)).toList()
            : request.tests();
    int size = request.inOrder() ? tests.size() : 1;
    for (int from = 0; from < tests.size() && !isOver(); size *= BATCH_GROWTH) {
      driver.accept(tests.subList(from, Math.min(from + size, tests.size())));
      from += size;
    }
    rerunFailures(driver, reruns);
    if (suite.usesSpring()) {
      SpringContexts.close();
    }
  }

  /** Whether the real command's filters let this test through. */
  boolean includes(String id) {
    return recorder == null ? !request.setup().excluded.contains(id) : recorder.includes(id);
  }

  void started(Pick testOrContainer) {
    if (!isOver()) {
      current = testOrContainer;
    }
    if (recorder != null) {
      recorder.started();
    }
  }

  void finished(Pick testOrContainer, boolean isTest) {
    if (recorder != null) {
      recorder.finished(testOrContainer, isTest);
    }
  }

  void failed(Pick where, Throwable thrown) {
    if (isOver()) {
      return;
    }
    failed.add(where);
    if (!request.keepGoing()) {
      // JUnit cannot be cancelled in a way that still runs the tests' clean-up.
      Callbacks.endsTests = true;
    }
    if (failed.size() == 1 && (!request.keepGoing() || recorder != null)) {
      // Printing calls the project's code, which may fail in turn.
      output = thrown.getClass().getName();
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      output = FRAMEWORK_FRAME.matcher(trace.toString()).replaceAll("");
    }
  }

  /** Blames whatever is running. */
  void failed(Throwable thrown) {
    failed(current, thrown);
  }

  /** Makes the project's loops and the remaining tests throw, which then counts for nothing. */
  void end(Ending why) {
    ending = why;
    Callbacks.endsTests = true;
    Callbacks.endsLoops = why == Ending.STOPPED;
  }

  boolean isOver() {
    return Callbacks.endsTests;
  }

  ForkReport report(boolean retire) {
    Callbacks.calls = null;
    List<String> ids = failed.stream().map(Pick::id).toList();
    ForkReport.Coverage measured = recorder == null ? null : recorder.finish();
    return new ForkReport(ending, ids, output, current.id(), measured, trace(), retire);
  }

  private ForkReport.@Nullable Trace trace() {
    if (!traces || JvmState.startedProcess() || Callbacks.changedJvm) {
      return null;
    }
    Map<String, BitSet> ran = coverage.drainTo(new HashMap<>());
    return ran.containsKey("") ? null : new ForkReport.Trace(ran, Set.copyOf(read));
  }

  /** Repeats each failed test as the build tool would, until one of them passes. */
  private void rerunFailures(Consumer<List<Pick>> driver, int reruns) {
    List<Pick> first = List.copyOf(failed);
    for (int i = 0; i < first.size() * reruns && ending == Ending.FINISHED; i++) {
      Pick test = first.get(i % first.size());
      if (!test.id().isEmpty()) {
        Callbacks.endsTests = false;
        driver.accept(List.of(test));
        if (failed.size() == first.size() && ending == Ending.FINISHED) {
          current = test;
          end(Ending.PASSED_ON_RERUN);
        }
        failed.subList(first.size(), failed.size()).clear();
      }
    }
  }
}
