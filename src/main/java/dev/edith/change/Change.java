package dev.edith.change;

/** What every notation parses to. A change is immutable, and may be applied many times at once. */
@FunctionalInterface
public interface Change {
  /** Edits the draft. If the change does not fit, it throws, and the draft is of no further use. */
  void applyTo(Draft draft);
}
