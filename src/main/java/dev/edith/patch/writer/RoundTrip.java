package dev.edith.patch.writer;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.MemoryTree;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.patch.Patch;
import dev.edith.patch.PatchHeader;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Patcher;
import dev.edith.patch.reader.Attempt;
import dev.edith.patch.reader.Patches;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Lets a writer try a way of saying something, with the real reader as the judge. */
public final class RoundTrip {
  private RoundTrip() {}

  /** Whether the patch, applied exactly to what the files were, makes what they became. */
  static boolean holds(String patch, List<FileChange> changes) {
    Map<TreePath, Entry> before = new HashMap<>();
    for (FileChange change : changes) {
      if (change.before() != null) {
        before.put(change.path(), change.before());
      }
    }
    Draft draft = Draft.forCommit(new MemoryTree(before));
    try {
      for (Patch.Part part : parse(patch).parts()) {
        Attempt attempt = (Attempt) ((Patch.Edit) part).change();
        Patcher patcher = new Patcher(draft, PatchOptions.of(true, true));
        attempt.operations().applyTo(patcher);
        patcher.requireFit();
        // A placeholder, unlike a repeat, is no fault of the writing.
        if (!attempt.warnings().isEmpty()
            || patcher.doubts().stream().anyMatch(doubt -> doubt.kind() != Problem.Kind.REFUSED)) {
          return false;
        }
      }
    } catch (Problem misread) {
      return false;
    }
    return draft.warnings().isEmpty() && difference(draft, changes).isEmpty();
  }

  /** How a draft fails to make exactly these changes, if it does. */
  public static Optional<String> difference(Draft draft, List<FileChange> wanted) {
    Set<TreePath> others = new TreeSet<>();
    draft.changes().forEach(change -> others.add(change.path()));
    for (FileChange change : wanted) {
      if (!others.remove(change.path()) || !same(draft.findAny(change.path()), change.after())) {
        return Optional.of(change.path() + " would come out differently");
      }
    }
    return others.stream().findFirst().map(path -> path + " would change too");
  }

  /** Whether Git would store the two alike. */
  static boolean same(@Nullable Entry a, @Nullable Entry b) {
    if (a == null || b == null) {
      return a == null && b == null;
    }
    return a.gitMode() == b.gitMode() && Arrays.equals(a.bytes(), b.bytes());
  }

  /** The refusal of a change that a format cannot say. */
  public static Problem unsayable(String format, FileChange change, String what) {
    String unsaid = change.isOfSubmodule() ? "what becomes of a submodule" : what;
    return Problem.refused(change.path(), ": " + format + " cannot say " + unsaid)
        .hint("XGit can say every change.");
  }

  /**
   * Puts the message, author and repository before a patch. It names the field on each line of a
   * message only if part of that would be misread otherwise.
   */
  public static String withHeader(Metadata metadata, String patch) {
    String plain = PatchHeader.write(metadata, "", false);
    String safe = PatchHeader.write(metadata, "", true);
    if (plain.equals(safe)) {
      return plain.isEmpty() ? patch : plain + "\n" + patch;
    }
    String read = message(plain + "\n" + patch);
    boolean same = read != null && read.equals(message(safe + "\n" + patch));
    return (same ? plain : safe) + "\n" + patch;
  }

  /** The commit message that is read from the patch, or null if none is. */
  private static @Nullable String message(String patch) {
    try {
      return parse(patch).metadata().message();
    } catch (Problem misread) {
      return null;
    }
  }

  private static Patch parse(String patch) {
    PatchOptions options = PatchOptions.of(true, true);
    return Patches.parse(Source.of("patch", Utf8.encode(patch)), options).get(0);
  }
}
