package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Io;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Tells which files of the work tree differ from the merge base of HEAD and another revision. */
public final class ChangedFiles {
  private static final String DEEPEN =
      "This clone is shallow. On GitHub Actions, set 'fetch-depth: 0' on actions/checkout;"
          + " elsewhere, run 'git fetch --unshallow'.";

  private final Path root;
  private final Tree base;
  private final Map<Path, Boolean> known = new ConcurrentHashMap<>();

  public ChangedFiles(Repo repo, String revision) {
    root = repo.root();
    base = repo.tree(mergeBase(repo, revision, "HEAD"));
  }

  /** The commit from which two revisions went their own ways. */
  public static String mergeBase(Repo repo, String revision, String tip) {
    try {
      return repo.reader()
          .answer("merge-base", repo.resolve(revision), repo.resolve(tip))
          .orElseThrow(
              () ->
                  new Problem(
                          Problem.Kind.MISSING_INPUT, tip + " shares no history with " + revision)
                      .hint("Name a revision that this branch grew from."));
    } catch (Problem problem) {
      throw repo.isShallow() ? problem.hint(DEEPEN) : problem;
    }
  }

  /** Where it cannot tell, as in a submodule or outside the repository, it says yes. */
  public boolean differs(Path file) {
    return known.computeIfAbsent(file, this::compare);
  }

  private boolean compare(Path file) {
    Path real = Io.real(file);
    if (!real.startsWith(root) || real.equals(root)) {
      return true;
    }
    TreePath path = TreePath.of(root.relativize(real).toString());
    Tree now = new FolderTree(root);
    if (base.type(path) != Tree.Type.FILE || now.type(path) != Tree.Type.FILE) {
      return base.type(path) != now.type(path);
    }
    return !isSame(base.read(path), now.read(path));
  }

  /** A checkout may have turned the stored LF into CRLF. */
  private static boolean isSame(Entry stored, Entry found) {
    return stored.gitMode() == found.gitMode()
        && (Arrays.equals(stored.bytes(), found.bytes())
            || Utf8.decode(stored.bytes()).equals(Lines.of(found.bytes()).toNormalText()));
  }
}
