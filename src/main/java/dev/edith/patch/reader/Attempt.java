package dev.edith.patch.reader;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.patch.Operations;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.PathAdvice;
import dev.edith.patch.Tally;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;

/**
 * The operations of one patch as a change, with what all formats share: the files that stand whole
 * in its prose, the verdict on its {@link Tally}, and the advice about paths.
 *
 * @param whole false if the patch has other edits or reverts, so that these cannot show it to be in
 * @param warnings about the patch's text
 */
public record Attempt(
    Operations operations,
    List<Listing> listings,
    PatchOptions options,
    boolean whole,
    List<Warning> warnings)
    implements Change {
  @Override
  public void applyTo(Draft draft) {
    Draft before = draft.copy();
    Tally tally = new Tally();
    if (!whole) {
      tally.fits();
    }
    operations.applyTo(draft, tally);
    for (Listing listing : listings) {
      listing.applyTo(before, draft, tally, options);
    }
    for (Problem doubt : tally.doubts()) {
      if (options.refusesDoubts()) {
        tally.problems().add(doubt);
      } else {
        draft.warn(new Warning(doubt.location(), doubt.getMessage()));
      }
    }
    PathAdvice.suggest(tally.problems(), options.destination());
    tally.requireFit();
    warnings.forEach(draft::warn);
    String folder = options.destination().currentFolder();
    if (!folder.isEmpty() && options.directory().isEmpty()) {
      PathAdvice.requireNoTwin(operations, before, draft, folder);
    }
  }

  /** The files without this change if it can be undone in them, and else as they are. */
  public Draft undone(Draft files) {
    Operations undo = operations.reversed();
    Draft undone = files.copy();
    Tally tally = new Tally();
    if (undo != null) {
      undo.applyTo(undone, tally);
    }
    return tally.problems().isEmpty() ? undone : files;
  }
}
