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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The operations of a patch that is being written. The real reader judges each way to say one. */
public final class RoundTrip {
  private final String opening;
  private final String closing;
  private final StringBuilder operations = new StringBuilder();

  /** The two texts frame a patch of the format. */
  RoundTrip(String opening, String closing) {
    this.opening = opening;
    this.closing = closing;
  }

  /** Adds the text if it makes just these changes, and says whether it does. */
  boolean offer(String text, FileChange... changes) {
    boolean holds = holds(opening + text + closing, List.of(changes));
    operations.append(holds ? text : "");
    return holds;
  }

  /** Offers a move for each file that only changes its name, and returns the other changes. */
  List<FileChange> offerMoves(
      List<FileChange> changes, BiFunction<TreePath, TreePath, String> move) {
    List<FileChange> left = new ArrayList<>(changes);
    List<FileChange> deleted = new ArrayList<>(changes);
    deleted.removeIf(change -> change.after() != null);
    for (FileChange to : changes) {
      FileChange from =
          deleted.stream().filter(it -> same(it.before(), to.after())).findFirst().orElse(null);
      if (from != null
          && to.before() == null
          && isFree(to.path(), changes)
          && offer(move.apply(from.path(), to.path()), from, to)) {
        deleted.remove(from);
        left.removeAll(List.of(from, to));
      }
    }
    return left;
  }

  /** All that was taken, without the frame. */
  String operations() {
    return operations.toString();
  }

  /** Whether no file above or below the path has to go first. */
  private static boolean isFree(TreePath path, List<FileChange> changes) {
    return changes.stream().noneMatch(it -> it.path().isInside(path) || path.isInside(it.path()));
  }

  /** Whether the patch, applied exactly to what the files were, makes what they became. */
  private static boolean holds(String patch, List<FileChange> changes) {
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
  private static boolean same(@Nullable Entry a, @Nullable Entry b) {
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
    String plain = PatchHeader.write(metadata, "", false) + "\n" + patch;
    String safe = PatchHeader.write(metadata, "", true) + "\n" + patch;
    try {
      boolean same = plain.equals(safe) || parse(plain).metadata().equals(parse(safe).metadata());
      return (same ? plain : safe).replaceFirst("^\n", "");
    } catch (Problem misread) {
      return safe;
    }
  }

  private static Patch parse(String patch) {
    PatchOptions options = PatchOptions.of(true, true);
    return Patches.parse(Source.of("patch", Utf8.encode(patch)), options).get(0);
  }
}
