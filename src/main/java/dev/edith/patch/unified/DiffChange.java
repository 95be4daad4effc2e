package dev.edith.patch.unified;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;

/** The files of one diff. */
final class DiffChange implements Change {
  private final List<FileDiff> files;
  private final List<Warning> warnings;
  private final boolean exact;

  DiffChange(List<FileDiff> files, List<Warning> warnings, boolean exact) {
    this.files = List.copyOf(files);
    this.warnings = List.copyOf(warnings);
    this.exact = exact;
  }

  static Problem dataLeftOut(String file) {
    return new Problem(Problem.Kind.REFUSED, "the diff says that " + file + " differs, but not how")
        .hint("Write it again with git diff --binary.");
  }

  @Override
  public void applyTo(Draft draft) {
    for (Warning warning : warnings) {
      draft.warn(warning);
    }
    new TreeUpdate(draft, exact).apply(files);
  }
}
