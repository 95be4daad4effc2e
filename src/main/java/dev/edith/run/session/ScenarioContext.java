package dev.edith.run.session;

import dev.edith.result.RunError;
import dev.edith.text.Warning;
import java.util.List;

/**
 * What the parts of one running scenario share.
 *
 * @param workers the numbers of the workers that it may use
 */
public record ScenarioContext(Session session, List<Integer> workers, Collector.Notes notes) {
  /** Whether nothing more is to be started. */
  public boolean isOver() {
    return session.collector().isStopped() || session.cancellation().isRequested();
  }

  /** {@code order} is that of the result that the warning goes with. */
  public void warn(int order, Warning warning) {
    notes.warn(order, warning);
  }

  /** An error if the whole run catches no mutant, and otherwise the warning. */
  public void errorUnlessCaught(RunError error, Warning warning) {
    notes.addUnlessCaught(error, warning);
  }

  public void error(RunError error) {
    session.collector().add(notes, error);
  }
}
