package dev.edith.run.session;

import dev.edith.change.CommitSummary;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Takes results from any thread, and passes them on in the plan's order. */
public final class Collector {
  /** What one scenario has to say besides its results, by the order of the result it goes with. */
  public static final class Notes {
    private final List<RunError> errors = new ArrayList<>();
    private final NavigableMap<Integer, List<Warning>> warnings = new TreeMap<>();
    private final List<CommitSummary> commits = new ArrayList<>();
    private final Map<RunError, Warning> unlessCaught = new LinkedHashMap<>();

    public synchronized void warn(int order, Warning warning) {
      warnings.computeIfAbsent(order, unused -> new ArrayList<>()).add(warning);
    }

    void addUnlessCaught(RunError error, Warning warning) {
      unlessCaught.put(error, warning);
    }

    public void add(CommitSummary commit) {
      commits.add(commit);
    }

    public boolean hasErrors() {
      return !errors.isEmpty() || !unlessCaught.isEmpty();
    }
  }

  private final RunPlan plan;
  private final RunOptions options;
  private final RunListener listener;
  private final String fingerprint;
  private final Map<Integer, Result> results = new HashMap<>();
  private final Map<Integer, List<String>> headings = new HashMap<>();
  private final List<Result> inOrder = new ArrayList<>();
  private final List<Notes> notes = new ArrayList<>();
  private final Set<Integer> counted = new HashSet<>();
  private int next;
  private int audited;
  private volatile boolean stopped;

  public Collector(RunPlan plan, RunOptions options, RunListener listener) {
    this.plan = plan;
    this.options = options;
    this.listener = listener;
    this.fingerprint = plan.fingerprint();
    listener.planned((int) plan.tests().stream().filter(PlannedTest::reported).count());
  }

  /** Notes appear in the order of these calls. */
  public synchronized Notes newNotes() {
    notes.add(new Notes());
    return notes.get(notes.size() - 1);
  }

  /** Takes a result that may still change. */
  public synchronized void progress(Result result) {
    stopped |= options.failFast() && countsAgainst(result);
    if (counted.add(result.order())) {
      listener.judged(result);
    }
  }

  public synchronized void announce(Warning warning) {
    listener.warned(warning);
  }

  public synchronized void add(Result result) {
    results.put(result.order(), result);
    progress(result);
    for (; next < plan.tests().size(); next++) {
      Result due = results.get(next);
      if (due != null) {
        headings.getOrDefault(next, List.of()).forEach(listener::note);
        inOrder.add(due);
        listener.finished(due);
      } else if (plan.tests().get(next).reported()) {
        return;
      }
    }
  }

  public synchronized void add(Notes own, RunError error) {
    own.errors.add(error);
    stopped |= options.failFast();
  }

  public synchronized void note(String text) {
    listener.note(text);
  }

  public void busy(String phrase) {
    listener.busy(phrase);
  }

  /** Counts a mutant that both a warm runner and the command have judged. */
  public synchronized void audited() {
    audited++;
  }

  /** Shows a title just before the result with that order. */
  public synchronized void heading(int order, String title) {
    headings.computeIfAbsent(order, unused -> new ArrayList<>()).add(title);
  }

  /** Reports as skipped those that have no result yet. */
  public synchronized void skip(List<PlannedTest> plannedTests, String why) {
    for (PlannedTest planned : plannedTests) {
      if (planned.reported() && !results.containsKey(planned.order())) {
        add(planned.result(Status.SKIPPED, planned.skipped().isEmpty() ? why : planned.skipped()));
      }
    }
  }

  /** Whether its result, if it has one, fails the run by itself. */
  public synchronized boolean wentWrong(PlannedTest planned) {
    Result result = results.get(planned.order());
    return result != null && countsAgainst(result);
  }

  /** Whether {@code --fail-fast} has seen a failure. */
  public boolean isStopped() {
    return stopped;
  }

  public synchronized RunResult finish(boolean interrupted) {
    skip(plan.tests(), interrupted ? "the run was interrupted" : "the run ended before it");
    List<RunError> errors = new ArrayList<>();
    Set<Warning> warnings = new LinkedHashSet<>();
    List<CommitSummary> commits = new ArrayList<>();
    boolean caught = inOrder.stream().anyMatch(result -> result.status().isCatch());
    if (options.judging().audit() > 0 && !interrupted) {
      listener.note(
          "The audit judged " + audited + " of the warm runners' mutants by the command too.");
    }
    for (Notes each : notes) {
      errors.addAll(each.errors);
      each.warnings.values().forEach(warnings::addAll);
      commits.addAll(each.commits);
      if (caught) {
        warnings.addAll(each.unlessCaught.values());
      } else {
        errors.addAll(each.unlessCaught.keySet());
      }
    }
    Shard shard = options.selection().shard();
    return new RunResult(
            inOrder, errors, List.copyOf(warnings), commits, shard, fingerprint, interrupted)
        .withMatrix(options.judging().matrix());
  }

  private boolean countsAgainst(Result result) {
    boolean leftToScore = options.scored() && result.status() == Status.SURVIVED;
    return result.isError() || (result.isFailure() && !leftToScore);
  }
}
