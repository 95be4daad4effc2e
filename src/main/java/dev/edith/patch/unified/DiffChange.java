package dev.edith.patch.unified;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

  /** A file that is only moved, copied or given a mode has no id in a diff, and needs none. */
  boolean namesBlobs(List<FileChange> changes) {
    Map<String, FileDiff> byResult = new HashMap<>();
    files.forEach(
        file -> byResult.put(file.target().isEmpty() ? file.names().get(0) : file.target(), file));
    for (FileChange change : changes) {
      FileDiff file = byResult.get(change.path().toString());
      Entry after = change.after();
      boolean unedited = file != null && file.hunks().isEmpty() && file.binary() == null;
      if (after != null
          && !unedited
          && !(after instanceof Entry.Submodule)
          && (file == null || !BlobIds.names(file.newId(), after.bytes()))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void applyTo(Draft draft) {
    for (Warning warning : warnings) {
      draft.warn(warning);
    }
    new TreeUpdate(draft, exact).apply(files);
  }
}
