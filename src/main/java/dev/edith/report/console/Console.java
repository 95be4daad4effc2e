package dev.edith.report.console;

import dev.edith.report.Wording;
import dev.edith.result.Result;
import dev.edith.result.RunListener;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.io.PrintStream;
import java.util.HashSet;
import java.util.Set;

/** Takes turns between the report on standard output and all that goes to standard error. */
public final class Console implements RunListener {
  private final LiveReport report;
  private final Progress progress;
  private final PrintStream err;
  private final Set<Integer> shown = new HashSet<>();

  public Console(LiveReport report, Progress progress, PrintStream err) {
    this.report = report;
    this.progress = progress;
    this.err = err;
  }

  @Override
  public synchronized void planned(int total) {
    progress.start(total);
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

  /** Shows the results that were not heard of yet, the warnings and faults, and the verdict. */
  public synchronized void end(RunSummary verdict) {
    progress.erase();
    verdict.run().results().stream().filter(r -> !shown.contains(r.order())).forEach(report::add);
    verdict.run().warnings().forEach(warning -> err.println(warning.render()));
    Wording.faults(verdict).forEach(fault -> err.println(Printable.text(fault.message())));
    report.end(verdict);
  }
}
