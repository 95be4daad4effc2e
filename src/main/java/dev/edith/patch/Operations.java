package dev.edith.patch;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.FileChange;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a format makes of a patch: edits that each tell a {@link Tally} how they fared. */
public interface Operations extends Change {
  /** Makes the edits that fit, and goes on past those that do not. */
  void applyTo(Draft draft, Tally tally);

  /** The edits that undo these, or null if the format cannot tell. */
  default @Nullable Operations reversed() {
    return null;
  }

  /** Whether some changes give just the blobs that the patch names; null if it names none. */
  default @Nullable Predicate<List<FileChange>> namesBlobs() {
    return null;
  }

  @Override
  default void applyTo(Draft draft) {
    Tally tally = new Tally();
    applyTo(draft, tally);
    tally.requireFit();
  }
}
