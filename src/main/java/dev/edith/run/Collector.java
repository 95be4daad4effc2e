package dev.edith.run;

import static java.util.Comparator.comparing;
import static java.util.Comparator.nullsFirst;

import dev.edith.change.CommitSummary;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Takes all that a run finds, from any thread. It passes results on in the plan's order, and sorts
 * the rest by place, so that no report depends on which worker was first.
 */
final class Collector {
  private static final Comparator<Location> BY_LINE =
      comparing(Location::file).thenComparingInt(Location::line);

  private final RunPlan plan;
  private final RunOptions options;
  private final RunListener listener;
  private final Map<Integer, Result> results = new TreeMap<>();
  private final Map<Integer, List<String>> headings = new HashMap<>();
  private final Map<Integer, List<CommitSummary>> commits = new TreeMap<>();
  private final Set<Warning> warnings =
      new TreeSet<>(comparing(Warning::at, nullsFirst(BY_LINE)).thenComparing(Warning::render));
  private final List<RunError> errors = new ArrayList<>();
  private final Map<RunError, Warning> unlessCaught = new LinkedHashMap<>();
  private final Set<Integer> counted = new HashSet<>();
  private int next;
  private int audited;
  private volatile boolean failed;

  Collector(RunPlan plan, RunListener listener) {
    this.plan = plan;
    this.listener = listener;
    options = plan.options;
    warnings.addAll(plan.warnings());
    listener.planned((int) plan.tests.stream().filter(PlannedTest::reported).count());
  }

  /** Takes a result that may still change. */
  synchronized void progress(Result result) {
    failed |= result.failsRun(options.minScore != null);
    if (counted.add(result.order())) {
      listener.judged(result);
    }
  }

  synchronized void add(Result result) {
    results.put(result.order(), result);
    progress(result);
    for (; next < plan.tests.size(); next++) {
      Result due = results.get(next);
      if (due != null) {
        headings.getOrDefault(next, List.of()).forEach(listener::note);
        listener.finished(due);
      } else if (plan.tests.get(next).reported()) {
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
    return result != null && result.failsRun(options.minScore != null);
  }

  synchronized void warn(Warning warning) {
    warnings.add(warning);
  }

  synchronized void error(RunError error) {
    errors.add(error);
    failed = true;
  }

  /** An error if the whole run catches no mutant, and otherwise the warning. */
  synchronized void errorUnlessCaught(RunError error, Warning warning) {
    unlessCaught.put(error, warning);
  }

  /** Notes what a scenario has committed, or would commit, by the order of one of its tests. */
  synchronized void committed(int order, List<CommitSummary> made) {
    commits.put(order, made);
  }

  /** Whether nothing more is to be started. */
  boolean isOver() {
    return (failed && options.failFast) || options.cancellation.isRequested();
  }

  /** Settles all that had to wait for the last result. */
  synchronized void finish() {
    boolean interrupted = options.cancellation.isRequested();
    skip(plan.tests, interrupted ? "the run was interrupted" : "the run ended before it");
    if (options.audit > 0 && !interrupted) {
      listener.note(
          "The audit judged " + audited + " of the warm runners' mutants by the command too.");
    }
    if (results.values().stream().anyMatch(result -> result.status().isCatch())) {
      warnings.addAll(unlessCaught.values());
    } else {
      errors.addAll(unlessCaught.keySet());
    }
    try {
      plan.acceptance.settle(results, !interrupted && errors.isEmpty(), listener::note);
    } catch (Problem problem) {
      errors.add(RunError.of(problem));
    }
    if (plan.nothingToMutate) {
      listener.note("no changed line has a mutant");
    }
  }

  synchronized RunResult result(String fingerprint) {
    return new RunResult(
        List.copyOf(results.values()),
        errors.stream().sorted(comparing(RunError::file)).toList(),
        List.copyOf(warnings),
        commits.values().stream().flatMap(List::stream).toList(),
        options.shard,
        fingerprint,
        options.cancellation.isRequested(),
        plan.nothingToMutate,
        options.matrix);
  }
}
