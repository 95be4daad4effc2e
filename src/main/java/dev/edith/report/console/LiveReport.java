package dev.edith.report.console;

import dev.edith.result.Result;
import dev.edith.result.RunSummary;

/** What standard output carries. It is given each result once, and then the verdict. */
public interface LiveReport {
  default void add(Result result) {}

  void end(RunSummary verdict);
}
