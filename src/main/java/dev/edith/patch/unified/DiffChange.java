package dev.edith.patch.unified;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.Operations;
import dev.edith.patch.Patcher;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files of one diff, and what is to be said about its text when it is applied. */
public record DiffChange(List<FileDiff> files, List<Warning> warnings) implements Operations {
  /** Diffs of different files, as one. Two of the same file may be alternatives. */
  public static DiffChange join(List<Operations> pieces) {
    DiffChange whole = new DiffChange(new ArrayList<>(), new ArrayList<>());
    Map<String, Integer> firstPiece = new HashMap<>();
    for (int i = 0; i < pieces.size(); i++) {
      DiffChange diff = (DiffChange) pieces.get(i);
      for (FileDiff file : diff.files) {
        String name = file.names.get(0).replaceFirst("^\\./", "");
        if (firstPiece.merge(name, i, Math::min) < i) {
          throw Problem.syntax(
              file.at,
              "a second patch starts here: another diff of " + name,
              "If it is no alternative to the first, put the hunks of both below one header.");
        }
      }
      whole.files.addAll(diff.files);
      whole.warnings.addAll(diff.warnings);
    }
    return whole;
  }

  /** The diff that undoes this one, or null if it does not say all that was there before. */
  public @Nullable DiffChange reversed() {
    List<FileDiff> undone = new ArrayList<>();
    for (int i = files.size() - 1; i >= 0; i--) {
      FileDiff file = files.get(i).reversed();
      if (file == null) {
        return null;
      }
      undone.add(file);
    }
    return new DiffChange(undone, warnings);
  }

  /** Whether some changes give just the blobs that the diff names by their ids. */
  public boolean namesBlobs(List<FileChange> changes) {
    Map<String, FileDiff> byResult = new HashMap<>();
    files.forEach(file -> byResult.put(file.moves() ? file.target : file.names.get(0), file));
    return changes.stream().allMatch(it -> names(byResult.get(it.path().toString()), it.after()));
  }

  /** A file that is only moved, copied or given a mode has no id in a diff, and needs none. */
  private static boolean names(@Nullable FileDiff file, @Nullable Entry result) {
    return result == null
        || result instanceof Entry.Submodule
        || (file != null && (!file.hasContent() || BlobIds.names(file.newId, result.bytes())));
  }

  @Override
  public void applyTo(Patcher patcher) {
    warnings.forEach(patcher.draft()::warn);
    new TreeUpdate(patcher).apply(files);
  }
}
