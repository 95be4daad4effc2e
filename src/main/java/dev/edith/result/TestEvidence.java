package dev.edith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the tests that bear on a mutant.
 *
 * @param runner the warm runner that judged it, or "command"; empty if it was not judged
 * @param coveredBy the tests that reach it; an old report names only the first few
 * @param coveredByCount how many tests reach it
 * @param covered whether any test reaches it; null where that is unknown
 */
public record TestEvidence(
    String runner,
    List<String> killedBy,
    List<String> coveredBy,
    int coveredByCount,
    @Nullable Boolean covered) {
  public static final TestEvidence NONE = new TestEvidence("", List.of(), List.of(), null);
  public static final TestEvidence OF_COMMAND =
      new TestEvidence("command", List.of(), List.of(), null);

  public TestEvidence(
      String runner, List<String> killedBy, List<String> coveredBy, @Nullable Boolean covered) {
    this(runner, killedBy, coveredBy, coveredBy.size(), covered);
  }

  public boolean isUncovered() {
    return Boolean.FALSE.equals(covered);
  }
}
