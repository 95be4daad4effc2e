package dev.edith.mutate;

import dev.edith.change.Diffs;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.ChangedFiles;
import dev.edith.git.Repo;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tells which lines of a file are new since the merge base with a revision. */
public final class ChangedLines {
  private final Tree base;

  /** Gives the path that a file of the working copy has in the base, if it comes from there. */
  private final Function<TreePath, Optional<TreePath>> inBase;

  /** {@code origin} gives the user's file that a path in the working copy comes from. */
  public ChangedLines(
      @Nullable Repo repo, String revision, Function<TreePath, Optional<Path>> origin) {
    if (repo == null) {
      throw Problem.missing("--since needs a Git repository", "Leave it out to mutate every line.");
    }
    base = repo.tree(ChangedFiles.mergeBase(repo, revision, "HEAD"));
    Path root = repo.root();
    Function<Path, TreePath> fromTop = file -> TreePath.of(root.relativize(file).toString());
    inBase = path -> origin.apply(path).filter(file -> file.startsWith(root)).map(fromTop);
  }

  /** Those that are new since some earlier files, which have the working copy's own paths. */
  public ChangedLines(Tree before) {
    base = before;
    inBase = Optional::of;
  }

  /** Line endings do not count. All lines of a file from outside the repository are new. */
  BitSet of(SourceFile file) {
    byte[] old = inBase.apply(file.path()).map(this::stored).orElse(new byte[0]);
    BitSet changed = new BitSet();
    if (!Arrays.equals(old, file.content().bytes())) {
      Diffs.edits(Lines.of(old), file.lines())
          .forEach(it -> changed.set(it.getBeginB(), it.getEndB()));
    }
    return changed;
  }

  private synchronized byte[] stored(TreePath path) {
    return base.type(path) == Tree.Type.FILE ? base.read(path).bytes() : new byte[0];
  }
}
