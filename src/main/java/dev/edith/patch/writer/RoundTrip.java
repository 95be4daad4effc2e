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
import org.jspecify.annotations.Nullable;

/** Lets a writer try a way of saying something, with the real reader as the judge. */
public final class RoundTrip {
  private RoundTrip() {}

  /** Whether the patch, applied exactly to what the files were, makes what they became. */
  public static boolean holds(String patch, List<FileChange> changes) {
    Map<TreePath, Entry> before = new HashMap<>();
    for (FileChange change : changes) {
      if (change.before() != null) {
        before.put(change.path(), change.before());
      }
    }
    Draft draft = Draft.forCommit(new MemoryTree(before));
    Patch parsed;
    try {
      parsed = parse(patch);
      for (Patch.Part part : parsed.parts()) {
        Patcher patcher = new Patcher(draft, PatchOptions.of(true, true));
        ((Attempt) ((Patch.Edit) part).change()).operations().applyTo(patcher);
        patcher.requireFit();
        // A placeholder, unlike a repeat, is no fault of the writing.
        if (patcher.doubts().stream().anyMatch(doubt -> doubt.kind() != Problem.Kind.REFUSED)) {
          return false;
        }
      }
    } catch (Problem misread) {
      return false;
    }
    for (FileChange change : changes) {
      if (!same(draft.findAny(change.path()), change.after())) {
        return false;
      }
    }
    return draft.warnings().isEmpty()
        && !hasWarnings(parsed)
        && draft.changes().size() <= changes.size();
  }

  /** Whether Git would store the two alike. */
  public static boolean same(@Nullable Entry a, @Nullable Entry b) {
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

  private static boolean hasWarnings(Patch patch) {
    return patch.parts().stream()
        .anyMatch(part -> !((Attempt) ((Patch.Edit) part).change()).warnings().isEmpty());
  }

  private static Patch parse(String patch) {
    PatchOptions options = PatchOptions.of(true, true);
    return Patches.parse(Source.of("patch", Utf8.encode(patch)), options).get(0);
  }
}
