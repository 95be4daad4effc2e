package dev.edith.patch.reader;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Operations;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Patcher;
import dev.edith.patch.unified.DiffChange;
import dev.edith.text.Problem;
import dev.edith.text.Spelling;
import dev.edith.text.Warning;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The operations of one patch as a change, with what all formats share: the files that stand whole
 * in its prose, the verdict on how they fared, and the advice about paths.
 *
 * @param whole false if the patch has other edits or reverts, so that these cannot show it to be in
 * @param warnings about the patch's text
 */
public record Attempt(
    Operations operations,
    List<Listing> listings,
    PatchOptions options,
    boolean whole,
    List<Warning> warnings)
    implements Change {
  /** A folder of a tree, as a tree. */
  private record Subtree(Tree tree, String folder) implements Tree {
    @Override
    public Type type(TreePath path) {
      return tree.type(inside(path));
    }

    @Override
    public Entry read(TreePath path) {
      return tree.read(inside(path));
    }

    @Override
    public List<TreePath> list(TreePath path) {
      return tree.list(inside(path)).stream()
          .map(file -> TreePath.of(file.toString().substring(folder.length() + 1)))
          .toList();
    }

    TreePath inside(TreePath path) {
      return TreePath.of(folder + "/" + path);
    }
  }

  @Override
  public void applyTo(Draft draft) {
    Draft before = draft.copy();
    Patcher patcher = new Patcher(draft, options);
    patcher.fitsIf(!whole);
    operations.applyTo(patcher);
    listings.forEach(it -> patcher.attempt(it.at(), () -> it.applyTo(before, patcher)));
    for (Problem doubt : patcher.doubts()) {
      if (options.refusesDoubts()) {
        patcher.problems().add(doubt);
      } else {
        draft.warn(new Warning(doubt.location(), doubt.getMessage()));
      }
    }
    suggestPaths(patcher.problems());
    patcher.requireFit();
    warnings.forEach(draft::warn);
    String folder = options.destination().currentFolder();
    if (!folder.isEmpty() && options.directory().isEmpty()) {
      requireNoTwin(new Subtree(before, folder), draft.named());
    }
  }

  /** The files without this change if it can be undone in them, and else as they are. */
  public Draft undone(Draft files) {
    Operations undo = operations instanceof DiffChange diff ? diff.reversed() : null;
    return Objects.requireNonNullElse(undo == null ? null : fitting(undo, files.copy()), files);
  }

  /** Refuses a patch that would also fit the files of the same names below the current folder. */
  private void requireNoTwin(Subtree here, List<TreePath> named) {
    TreePath path =
        named.stream().filter(it -> here.type(it) == Tree.Type.FILE).findFirst().orElse(null);
    if (path != null && fitting(operations, Draft.forCommit(here)) != null) {
      String hint =
          "For the first, run edith at the top of the repository. For the second, give --directory ";
      throw Problem.ambiguous(path, "the patch fits both " + path + " and " + here.inside(path))
          .hint(hint + here.folder + ".");
    }
  }

  /** The draft with the operations made, or null if any does not fit. */
  private @Nullable Draft fitting(Operations tried, Draft draft) {
    Patcher patcher = new Patcher(draft, options);
    tried.applyTo(patcher);
    return patcher.problems().isEmpty() ? draft : null;
  }

  /** Gives each problem of a missing file the nearest path that exists. */
  private void suggestPaths(List<Problem> problems) {
    List<String> files = null;
    for (Problem problem : problems) {
      String missing = problem.file();
      if (problem.kind() == Problem.Kind.MISSING_TARGET && missing != null) {
        files = files == null ? options.destination().files() : files;
        nearest(missing, files, options.destination().currentFolder())
            .map(near -> "Did you mean " + near + "? Paths start at the top of the tree.")
            .ifPresent(problem::hint);
      }
    }
  }

  private static Optional<String> nearest(String missing, List<String> files, String folder) {
    if (files.contains(folder + "/" + missing)) {
      return Optional.of(folder + "/" + missing);
    }
    String name = nameOf(missing);
    Optional<String> moved =
        files.stream()
            .filter(file -> nameOf(file).equalsIgnoreCase(name) && !file.equals(missing))
            .max(Comparator.comparingInt(file -> sharedFolders(file, missing)));
    if (moved.isPresent()) {
      return moved;
    }
    String parent = missing.substring(0, missing.length() - name.length());
    List<String> siblings =
        files.stream()
            .filter(file -> file.equals(parent + nameOf(file)) && !file.equals(missing))
            .map(Attempt::nameOf)
            .toList();
    return Spelling.nearest(name, siblings).map(near -> parent + near);
  }

  /** The more folders two paths share, and the fewer others they have, the higher. */
  private static int sharedFolders(String a, String b) {
    List<String> others = List.of(b.split("/"));
    return Stream.of(a.split("/")).mapToInt(part -> others.contains(part) ? 2 : -1).sum();
  }

  private static String nameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
