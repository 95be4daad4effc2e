package dev.edith.report.console;

import dev.edith.report.Wording;
import dev.edith.result.Result;
import dev.edith.result.Status;
import java.io.PrintStream;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Tells how far a run is: on a terminal in one line that is redrawn, elsewhere in a plain line now
 * and then. Not safe for several threads.
 */
public final class Progress {
  private static final long PLAIN_INTERVAL = Duration.ofSeconds(10).toNanos();

  /** A line that wraps could not be erased. */
  private static final int WIDTH = 79;

  private final PrintStream err;
  private final boolean terminal;
  private final LongSupplier nanoClock;
  private final Map<Status, Integer> counts = new EnumMap<>(Status.class);
  private long started;
  private long lastPlainLine;
  private int total;
  private int done;
  private int instant;
  private int drawn;
  private String busy = "";
  private long busySince;

  public Progress(PrintStream err, boolean terminal, LongSupplier nanoClock) {
    this.err = err;
    this.terminal = terminal;
    this.nanoClock = nanoClock;
  }

  public void start(int total) {
    this.total = total;
    started = nanoClock.getAsLong();
    lastPlainLine = started;
    draw();
  }

  public void count(Result result) {
    done++;
    instant += result.status() == Status.SKIPPED || result.isReused() ? 1 : 0;
    counts.merge(result.status(), 1, Integer::sum);
    tick();
  }

  /** Names a stretch of work that yields no results, or with an empty phrase ends it. */
  public void busy(String phrase) {
    long now = nanoClock.getAsLong();
    // The time of a baseline says nothing about the pace of the mutants.
    started += busy.isEmpty() ? 0 : now - busySince;
    busy = phrase;
    busySince = now;
  }

  /** Shows that the run is alive. */
  public void tick() {
    long now = nanoClock.getAsLong();
    if (terminal) {
      draw();
    } else if (done < total && now - lastPlainLine >= PLAIN_INTERVAL) {
      lastPlainLine = now;
      err.println(line());
    }
  }

  /** Makes room for other output. */
  public void erase() {
    if (drawn > 0) {
      err.print("\r" + " ".repeat(drawn) + "\r");
      err.flush();
      drawn = 0;
    }
  }

  public void draw() {
    erase();
    if (terminal && done < total) {
      String line = line();
      drawn = Math.min(line.length(), WIDTH);
      err.print(line.substring(0, drawn));
      err.flush();
    }
  }

  private String line() {
    String line = done + " of " + total + " done";
    if (!busy.isEmpty()) {
      Duration time = Duration.ofNanos(nanoClock.getAsLong() - busySince);
      return line + ", " + busy + " for " + roughly(time);
    }
    // Skipping and reusing take no time, so they say nothing about the pace.
    int timed = done - instant;
    if (timed > 0) {
      Duration each = Duration.ofNanos((nanoClock.getAsLong() - started) / timed);
      line += ", about " + roughly(each.multipliedBy(total - done)) + " left";
    }
    return counts.isEmpty() ? line : line + ": " + Wording.counts(counts);
  }

  private static String roughly(Duration time) {
    if (time.toHours() > 0) {
      return time.toHours() + "h " + time.toMinutesPart() + "m";
    }
    return time.toMinutes() > 0
        ? time.toMinutes() + "m " + time.toSecondsPart() + "s"
        : Math.max(1, time.toSeconds()) + "s";
  }
}
