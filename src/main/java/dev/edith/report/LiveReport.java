package dev.edith.report;

import dev.edith.run.Result;
import dev.edith.run.Verdict;

/** What standard output carries. It is given each result once, and then the verdict. */
public interface LiveReport {
  default void add(Result result) {}

  void end(Verdict verdict);
}
