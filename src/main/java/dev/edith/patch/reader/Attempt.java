package dev.edith.patch.reader;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.patch.Operations;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Patcher;
import dev.edith.patch.PathAdvice;
import dev.edith.patch.unified.DiffChange;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;

/**
 * The operations of one patch as a change, with what all formats share: the files that stand whole
 * in its prose, the verdict on how they fared, and the advice about paths.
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
    Patcher patcher = new Patcher(draft, options);
    patcher.fitsIf(!whole);
    operations.applyTo(patcher);
    listings.forEach(it -> patcher.attempt(it.at(), () -> it.applyTo(before, patcher)));
    for (Problem doubt : patcher.doubts()) {
      if (options.refusesDoubts()) {
        patcher.problems().add(doubt);
      } else {
        draft.warn(new Warning(doubt.location(), doubt.getMessage()));
      }
    }
    PathAdvice.suggest(patcher.problems(), options.destination());
    patcher.requireFit();
    warnings.forEach(draft::warn);
    String folder = options.destination().currentFolder();
    if (!folder.isEmpty() && options.directory().isEmpty()) {
      PathAdvice.requireNoTwin(operations, before, patcher, folder);
    }
  }

  /** The files without this change if it can be undone in them, and else as they are. */
  public Draft undone(Draft files) {
    Operations undo = operations instanceof DiffChange diff ? diff.reversed() : null;
    if (undo == null) {
      return files;
    }
    Patcher patcher = new Patcher(files.copy(), options);
    undo.applyTo(patcher);
    return patcher.problems().isEmpty() ? patcher.draft() : files;
  }
}
