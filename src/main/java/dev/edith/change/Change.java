package dev.edith.change;

/** What every notation parses to. A change is immutable, and may be applied many times at once. */
@FunctionalInterface
public interface Change {
  /**
   * Edits the draft.
   *
   * @throws dev.edith.text.Problem if the change does not fit; the draft is then of no further use
   */
  void applyTo(Draft draft);
}
