package dev.edith.report.console;

import dev.edith.result.Result;
import dev.edith.result.RunSummary;

/** What standard output carries. It is given each result once, and then the verdict. */
public interface LiveReport {
  default void add(Result result) {}

  /** Comes before the warnings and errors, so that a long summary does not push those away. */
  default void summarise(RunSummary summary) {}

  void end(RunSummary summary);
}
