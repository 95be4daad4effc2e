package dev.edith.patch;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Problem;
import dev.edith.text.Spelling;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Says which other file a path in a patch may have been meant for. */
public final class PathAdvice {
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

  private PathAdvice() {}

  /** Gives each problem of a missing file the nearest path that exists. */
  public static void suggest(List<Problem> problems, Destination destination) {
    List<String> files = null;
    for (Problem problem : problems) {
      String missing = problem.file();
      if (problem.kind() == Problem.Kind.MISSING_TARGET && missing != null) {
        files = files == null ? destination.files() : files;
        nearest(missing, files, destination.currentFolder())
            .ifPresent(
                near ->
                    problem.hint("Did you mean " + near + "? Paths start at the top of the tree."));
      }
    }
  }

  /** Refuses a patch that would also fit the files of the same names below the current folder. */
  public static void requireNoTwin(
      Operations operations, Draft before, Patcher done, String folder) {
    Subtree here = new Subtree(before, folder);
    for (TreePath path : done.draft().named()) {
      if (here.type(path) == Tree.Type.FILE) {
        Patcher twin = new Patcher(Draft.forCommit(here), done.options());
        operations.applyTo(twin);
        if (twin.problems().isEmpty()) {
          String message = "the patch fits both " + path + " and " + here.inside(path);
          String hint =
              "For the first, run edith at the top of the repository. For the second, give --directory ";
          throw Problem.ambiguous(path, message).hint(hint + folder + ".");
        }
        return;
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
            .map(PathAdvice::nameOf)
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
