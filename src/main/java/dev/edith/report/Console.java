package dev.edith.report;

import dev.edith.process.Threads;
import dev.edith.result.Result;
import dev.edith.result.RunListener;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.text.Printable;
import dev.edith.text.Warning;
import java.io.PrintStream;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Tells on standard error how far a run is: on a terminal in one line that is redrawn, elsewhere in
 * a plain line now and then. That line makes room for warnings, and for standard output's report.
 */
public final class Console implements RunListener {
  /** What standard output carries. It is given each result once, and then the verdict. */
  public interface Report {
    default void add(Result result) {}

    /** Comes before the warnings and errors, so that a long summary does not push those away. */
    default void summarise(RunSummary summary) {}

    void end(RunSummary summary);
  }

  private static final long PLAIN_INTERVAL = Duration.ofSeconds(10).toNanos();

  /** A line that wraps could not be erased. */
  private static final int WIDTH = 79;

  private final Report report;
  private final PrintStream err;
  private final boolean terminal;
  private final LongSupplier nanoClock;
  private final ScheduledExecutorService heartbeat =
      Executors.newSingleThreadScheduledExecutor(Threads::daemon);
  private final Set<Integer> shown = new HashSet<>();
  private final Set<String> warned = new HashSet<>();
  private final Map<Status, Integer> counts = new EnumMap<>(Status.class);
  private long started;
  private long lastPlainLine;
  private int total;
  private int done;
  private int timed;
  private int drawn;
  private String busy = "";
  private long busySince;

  public Console(Report report, PrintStream err, boolean terminal, LongSupplier nanoClock) {
    this.report = report;
    this.err = err;
    this.terminal = terminal;
    this.nanoClock = nanoClock;
  }

  /** From now on, shows that the run is alive also while no result comes. */
  public void keepTicking() {
    var unused = heartbeat.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
  }

  @Override
  public synchronized void planned(int total) {
    this.total = total;
    started = nanoClock.getAsLong();
    lastPlainLine = started;
    tick();
  }

  @Override
  public synchronized void busy(String phrase) {
    long now = nanoClock.getAsLong();
    // The time of a baseline says nothing about the pace of the mutants.
    started += busy.isEmpty() ? 0 : now - busySince;
    busy = phrase;
    busySince = now;
  }

  @Override
  public synchronized void judged(Result result) {
    done++;
    // Skipping and reusing take no time, so they say nothing about the pace either.
    timed += result.status() == Status.SKIPPED || result.isReused() ? 0 : 1;
    counts.merge(result.status(), 1, Integer::sum);
    tick();
  }

  @Override
  public synchronized void finished(Result result) {
    shown.add(result.order());
    redrawAfter(() -> report.add(result));
  }

  @Override
  public synchronized void note(String text) {
    redrawAfter(() -> err.println(Printable.text(text)));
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
    // With nothing left to do, the line goes.
    total = 0;
    tick();
    summary.results(result -> !shown.contains(result.order())).forEach(report::add);
    report.summarise(summary);
    Wording.warnings(summary).stream().filter(warned::add).forEach(err::println);
    summary.faults().forEach(fault -> err.println(Printable.text(fault.message())));
    report.end(summary);
  }

  synchronized void tick() {
    if (terminal) {
      redrawAfter(() -> {});
    } else if (done < total && nanoClock.getAsLong() - lastPlainLine >= PLAIN_INTERVAL) {
      lastPlainLine = nanoClock.getAsLong();
      err.println(progress());
    }
  }

  private void redrawAfter(Runnable output) {
    err.print(drawn > 0 ? "\r" + " ".repeat(drawn) + "\r" : "");
    output.run();
    String line = terminal && done < total ? progress() : "";
    drawn = Math.min(line.length(), WIDTH);
    err.print(line.substring(0, drawn));
  }

  private String progress() {
    long now = nanoClock.getAsLong();
    String line = done + " of " + total + " done";
    if (!busy.isEmpty()) {
      return line + ", " + busy + " for " + roughly(now - busySince);
    } else if (timed > 0) {
      line += ", about " + roughly((now - started) / timed * (total - done)) + " left";
    }
    return counts.isEmpty() ? line : line + ": " + Wording.counts(counts);
  }

  private static String roughly(long nanos) {
    Duration time = Duration.ofNanos(nanos);
    if (time.toHours() > 0) {
      return time.toHours() + "h " + time.toMinutesPart() + "m";
    }
    return time.toMinutes() > 0
        ? time.toMinutes() + "m " + time.toSecondsPart() + "s"
        : Math.max(1, time.toSeconds()) + "s";
  }
}
