package dev.edith.report.console;

import dev.edith.process.Threads;
import dev.edith.report.Wording;
import dev.edith.result.Result;
import dev.edith.result.RunListener;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import dev.edith.text.Warning;
import java.io.PrintStream;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Takes turns between the report on standard output and all that goes to standard error. */
public final class Console implements RunListener {
  /** What standard output carries. It is given each result once, and then the verdict. */
  public interface Report {
    default void add(Result result) {}

    /** Comes before the warnings and errors, so that a long summary does not push those away. */
    default void summarise(RunSummary summary) {}

    void end(RunSummary summary);
  }

  private final Report report;
  private final Progress progress;
  private final PrintStream err;
  private final Set<Integer> shown = new HashSet<>();
  private final Set<String> warned = new HashSet<>();
  private final ScheduledExecutorService heartbeat =
      Executors.newSingleThreadScheduledExecutor(Threads::daemon);

  public Console(Report report, Progress progress, PrintStream err) {
    this.report = report;
    this.progress = progress;
    this.err = err;
  }

  @Override
  public synchronized void planned(int total) {
    progress.start(total);
    var unused = heartbeat.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
  }

  @Override
  public synchronized void busy(String phrase) {
    progress.busy(phrase);
  }

  @Override
  public synchronized void judged(Result result) {
    progress.count(result);
  }

  @Override
  public synchronized void finished(Result result) {
    progress.erase();
    shown.add(result.order());
    report.add(result);
    progress.draw();
  }

  @Override
  public synchronized void note(String text) {
    progress.erase();
    err.println(Printable.text(text));
    progress.draw();
  }

  @Override
  public synchronized void warned(Warning warning) {
    if (warned.add(warning.render())) {
      note(warning.render());
    }
  }

  /** Shows the results that were not heard of yet, the warnings and faults, and the verdict. */
  public synchronized void end(RunSummary summary) {
    heartbeat.shutdown();
    progress.erase();
    summary.run().results().stream().filter(r -> !shown.contains(r.order())).forEach(report::add);
    report.summarise(summary);
    Wording.warnings(summary).stream().filter(warned::add).forEach(err::println);
    summary.faults().forEach(fault -> err.println(Printable.text(fault.message())));
    report.end(summary);
  }

  private synchronized void tick() {
    if (!heartbeat.isShutdown()) {
      progress.tick();
    }
  }
}
