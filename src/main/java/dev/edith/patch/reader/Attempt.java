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
 * The operations of one patch as a change, with what all formats share: the verdict on their {@link
 * Tally}, and the advice about paths.
 *
 * @param whole false if the patch has other edits or reverts, so that these cannot show it to be in
 * @param warnings about the patch's text
 * @param later the patches that follow in a series that is being resumed
 */
public record Attempt(
    Operations operations,
    PatchOptions options,
    boolean whole,
    List<Warning> warnings,
    List<Attempt> later)
    implements Change {
  @Override
  public void applyTo(Draft draft) {
    String folder = options.destination().currentFolder();
    Draft before = draft.copy();
    Tally tally = make(draft);
    if (tally.failures() > 0) {
      if (whole && isUnderLaterPatches(before)) {
        throw Tally.alreadyApplied(tally.problems().get(0));
      }
      PathAdvice.suggest(tally.problems(), options.destination());
      tally.requireFit();
    }
    for (Warning warning : warnings) {
      draft.warn(warning);
    }
    for (Warning warning : tally.advice()) {
      draft.warn(warning);
    }
    if (!folder.isEmpty()) {
      PathAdvice.warnOfTwin(operations, before, draft, folder);
    }
  }

  /** Makes the edits that fit, and refuses only a patch that is already in. */
  public Tally make(Draft draft) {
    Tally tally = new Tally();
    operations.applyTo(draft, tally);
    Problem applied = whole ? tally.alreadyApplied(options.repeats(), options.destination()) : null;
    if (applied != null) {
      throw applied;
    }
    return tally;
  }

  /** Whether the patch shows as applied once those later ones that are in have been undone. */
  private boolean isUnderLaterPatches(Draft now) {
    Draft undone = now;
    for (int i = later.size() - 1; i >= 0; i--) {
      Operations undo = later.get(i).operations().reversed();
      if (undo != null && later.get(i).isIn(undone)) {
        Draft next = undone.copy();
        Tally tally = new Tally();
        undo.applyTo(next, tally);
        undone = tally.failures() == 0 ? next : undone;
      }
    }
    return !later.isEmpty() && isIn(undone);
  }

  private boolean isIn(Draft files) {
    Tally tally = new Tally();
    operations.applyTo(files.copy(), tally);
    return tally.alreadyApplied(PatchOptions.Repeats.REFUSE, options.destination()) != null;
  }
}
