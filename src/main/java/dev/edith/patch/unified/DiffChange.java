package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.Operations;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Tally;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The files of one diff. */
record DiffChange(List<FileDiff> files, List<Warning> warnings, PatchOptions options)
    implements Operations {
  static Problem dataLeftOut(String file) {
    return new Problem(Problem.Kind.REFUSED, "the diff says that " + file + " differs, but not how")
        .hint("Write it again with git diff --binary.");
  }

  /** Diffs of different files, as one. Two of the same file may be alternatives. */
  static DiffChange join(List<DiffChange> diffs) {
    List<FileDiff> files = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    Set<String> earlier = new HashSet<>();
    for (DiffChange diff : diffs) {
      for (FileDiff file : diff.files) {
        String name = plain(file);
        if (earlier.contains(name)) {
          throw Problem.syntax(
              file.at(),
              "a second patch starts here: another diff of " + name,
              "If it is no alternative to the first, put the hunks of both below one header.");
        }
      }
      diff.files.forEach(file -> earlier.add(plain(file)));
      files.addAll(diff.files);
      warnings.addAll(diff.warnings);
    }
    return new DiffChange(files, warnings, diffs.get(0).options);
  }

  private static String plain(FileDiff file) {
    String name = file.names().get(0);
    return name.startsWith("./") ? name.substring(2) : name;
  }

  @Override
  public @Nullable Operations reversed() {
    List<FileDiff> undone = new ArrayList<>();
    for (int i = files.size() - 1; i >= 0; i--) {
      FileDiff file = files.get(i).reversed();
      if (file == null) {
        return null;
      }
      undone.add(file);
    }
    return new DiffChange(undone, warnings, options);
  }

  @Override
  public Predicate<List<FileChange>> namesBlobs() {
    return this::namesBlobs;
  }

  /** A file that is only moved, copied or given a mode has no id in a diff, and needs none. */
  private boolean namesBlobs(List<FileChange> changes) {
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
  public void applyTo(Draft draft, Tally tally) {
    warnings.forEach(draft::warn);
    new TreeUpdate(draft, tally, options).apply(files);
  }
}
