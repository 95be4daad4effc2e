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
  private int drawn;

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
    counts.merge(result.status(), 1, Integer::sum);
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
    // Skipping takes no time, so it says nothing about the pace.
    int timed = done - counts.getOrDefault(Status.SKIPPED, 0);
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
