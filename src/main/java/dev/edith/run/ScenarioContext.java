package dev.edith.run;

import dev.edith.change.CommitSummary;
import dev.edith.result.RunError;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What the parts of one running scenario share, and what it has to say besides its results. */
final class ScenarioContext {
  final Session session;

  /** The numbers of the workers that it may use. */
  final List<Integer> workers;

  /** What it has committed, or would commit. */
  final List<CommitSummary> commits = new ArrayList<>();

  private final List<RunError> errors = new ArrayList<>();
  private final Map<Integer, List<Warning>> warnings = new TreeMap<>();
  private final Map<RunError, Warning> unlessCaught = new LinkedHashMap<>();

  ScenarioContext(Session session, List<Integer> workers) {
    this.session = session;
    this.workers = workers;
  }

  /** Whether nothing more is to be started. */
  boolean isOver() {
    return session.collector().isStopped() || session.options().cancellation.isRequested();
  }

  /** {@code order} is that of the result that the warning goes with. */
  synchronized void warn(int order, Warning warning) {
    warnings.computeIfAbsent(order, unused -> new ArrayList<>()).add(warning);
  }

  synchronized void error(RunError error) {
    errors.add(error);
    session.collector().fail();
  }

  /** An error if the whole run catches no mutant, and otherwise the warning. */
  synchronized void errorUnlessCaught(RunError error, Warning warning) {
    unlessCaught.put(error, warning);
  }

  boolean hasErrors() {
    return !errors.isEmpty() || !unlessCaught.isEmpty();
  }

  /** Adds its errors and warnings to the run's, which has {@code caught} a mutant or none. */
  void addNotesTo(List<RunError> allErrors, Set<Warning> allWarnings, boolean caught) {
    allErrors.addAll(errors);
    warnings.values().forEach(allWarnings::addAll);
    if (caught) {
      allWarnings.addAll(unlessCaught.values());
    } else {
      allErrors.addAll(unlessCaught.keySet());
    }
  }
}
