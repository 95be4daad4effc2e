package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Hears from a driver how one run goes, and keeps its failures. */
final class TestRun {
  private static final int OUTPUT_CHARACTERS = 3_000;
  private static final Pattern FRAMEWORK_FRAME =
      Pattern.compile(
          "\tat (org\\.junit\\.|(java\\.base/)?(jdk\\.internal|java\\.(lang\\.(reflect|Thread)|util))"
              + "|dev\\.edith\\.runner\\.junit\\.(fork|boot)\\.).*\n");

  private final ForkSetup setup;
  private final boolean keepGoing;
  private final @Nullable CoverageRecorder recorder;
  private final @Nullable Tracer tracer;
  private final List<ForkRequest.Pick> failed = new CopyOnWriteArrayList<>();
  private volatile ForkRequest.Pick current = new ForkRequest.Pick("", "");
  private volatile Ending ending = Ending.FINISHED;
  private volatile String output = "";

  TestRun(
      ForkSetup setup,
      boolean keepGoing,
      @Nullable CoverageRecorder recorder,
      @Nullable Tracer tracer) {
    this.tracer = tracer;
    this.setup = setup;
    this.keepGoing = keepGoing;
    this.recorder = recorder;
  }

  /** Whether the real command's filters let this test through. */
  boolean includes(String id) {
    return recorder == null ? !setup.excluded().contains(id) : recorder.includes(id);
  }

  void started(ForkRequest.Pick testOrContainer) {
    if (!isOver()) {
      current = testOrContainer;
    }
    if (recorder != null) {
      recorder.started();
    }
  }

  void finished(ForkRequest.Pick testOrContainer, boolean isTest) {
    if (recorder != null) {
      recorder.finished(testOrContainer, isTest);
    }
  }

  void failed(ForkRequest.Pick where, Throwable thrown) {
    if (isOver()) {
      return;
    }
    failed.add(where);
    if (!keepGoing) {
      // JUnit cannot be cancelled in a way that still runs the tests' clean-up.
      Callbacks.endsTests = true;
    }
    if (failed.size() == 1 && (!keepGoing || recorder != null)) {
      // Printing calls the project's code, which may fail in turn.
      output = thrown.getClass().getName();
      output = trace(thrown);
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

  /** Repeats each failed test as the build tool would, until one of them passes. */
  void rerunFailures(Driver driver) {
    List<ForkRequest.Pick> first = List.copyOf(failed);
    for (int i = 0; i < first.size() * setup.suite().reruns() && ending == Ending.FINISHED; i++) {
      ForkRequest.Pick test = first.get(i % first.size());
      if (!test.id().isEmpty()) {
        Callbacks.endsTests = false;
        driver.run(List.of(test));
        if (failed.size() == first.size() && ending == Ending.FINISHED) {
          current = test;
          end(Ending.PASSED_ON_RERUN);
        }
        failed.subList(first.size(), failed.size()).clear();
      }
    }
  }

  ForkReport report(boolean retire) {
    return new ForkReport(
        ending,
        failed.stream().map(ForkRequest.Pick::id).toList(),
        output,
        current.id(),
        recorder == null ? null : recorder.finish(),
        tracer == null ? null : tracer.finish(),
        retire);
  }

  private static String trace(Throwable thrown) {
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    String text = FRAMEWORK_FRAME.matcher(trace.toString()).replaceAll("");
    return text.substring(0, Math.min(text.length(), OUTPUT_CHARACTERS));
  }
}
