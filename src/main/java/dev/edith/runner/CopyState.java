package dev.edith.runner;

import dev.edith.change.FileChange;
import java.util.List;
import java.util.function.Supplier;

/** What a runner may tell or ask of the owner of its working copy during a request. */
public interface CopyState {
  /** The build has succeeded, and the tests are about to start. */
  void built();

  /** Removes what the last run left behind. The mutant stays. */
  void reset();

  /** Runs an action with other changes, or none, on disk in place of the mutant. */
  <T> T instead(List<FileChange> other, Supplier<T> action);
}
