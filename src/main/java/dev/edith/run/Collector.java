package dev.edith.run;

import dev.edith.result.Result;
import dev.edith.result.RunListener;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Takes results from any thread, and passes them on in the plan's order. */
final class Collector {
  private final RunPlan plan;
  private final RunOptions options;
  private final RunListener listener;
  private final Map<Integer, Result> results = new TreeMap<>();
  private final Map<Integer, List<String>> headings = new HashMap<>();
  private final Set<Integer> counted = new HashSet<>();
  private int next;
  private int audited;
  private volatile boolean failed;

  Collector(RunPlan plan, RunOptions options, RunListener listener) {
    this.plan = plan;
    this.options = options;
    this.listener = listener;
    listener.planned((int) plan.tests().stream().filter(PlannedTest::reported).count());
  }

  /** Takes a result that may still change. */
  synchronized void progress(Result result) {
    failed |= result.failsRun(options.scored);
    if (counted.add(result.order())) {
      listener.judged(result);
    }
  }

  synchronized void add(Result result) {
    results.put(result.order(), result);
    progress(result);
    for (; next < plan.tests().size(); next++) {
      Result due = results.get(next);
      if (due != null) {
        headings.getOrDefault(next, List.of()).forEach(listener::note);
        listener.finished(due);
      } else if (plan.tests().get(next).reported()) {
        return;
      }
    }
  }

  /** Counts a mutant that both a warm runner and the command have judged. */
  synchronized void audited() {
    audited++;
  }

  /** Shows a title just before the result with that order. */
  synchronized void heading(int order, String title) {
    headings.computeIfAbsent(order, unused -> new ArrayList<>()).add(title);
  }

  /** Reports as skipped those that have no result yet. */
  synchronized void skip(List<PlannedTest> plannedTests, String why) {
    for (PlannedTest planned : plannedTests) {
      if (planned.reported() && !results.containsKey(planned.order())) {
        add(planned.result(Status.SKIPPED, planned.skipped().isEmpty() ? why : planned.skipped()));
      }
    }
  }

  /** Whether its result, if it has one, fails the run by itself. */
  synchronized boolean wentWrong(PlannedTest planned) {
    Result result = results.get(planned.order());
    return result != null && result.failsRun(options.scored);
  }

  /** Hears of an error that belongs to no result. */
  synchronized void fail() {
    failed = true;
  }

  /** Whether {@code --fail-fast} has seen a failure. */
  boolean isStopped() {
    return failed && options.failFast;
  }

  synchronized List<Result> finish(boolean interrupted) {
    skip(plan.tests(), interrupted ? "the run was interrupted" : "the run ended before it");
    if (options.audit > 0 && !interrupted) {
      listener.note(
          "The audit judged " + audited + " of the warm runners' mutants by the command too.");
    }
    return List.copyOf(results.values());
  }
}
