package dev.edith.patch;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Problem;
import dev.edith.text.Spelling;
import dev.edith.text.Warning;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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

  /**
   * Whether one of the missing files exists under more or fewer folders, or in another letter case.
   */
  static boolean anyElsewhere(List<Problem> missing, Destination destination) {
    for (String file : destination.files()) {
      String known = "/" + file.toLowerCase(Locale.ROOT);
      for (Problem problem : missing) {
        String named = ("/" + problem.file()).toLowerCase(Locale.ROOT);
        if (!file.equals(problem.file()) && (known.endsWith(named) || named.endsWith(known))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Warns if the patch would also fit the files of the same names below the current folder. */
  public static void warnOfTwin(Operations operations, Draft before, Draft after, String folder) {
    Subtree here = new Subtree(before, folder);
    for (TreePath path : after.named()) {
      if (here.type(path) == Tree.Type.FILE) {
        Tally tally = new Tally();
        operations.applyTo(Draft.forCommit(here), tally);
        if (tally.failures() == 0) {
          String message =
              "%s is taken from the top of the repository, but the patch also fits %s; for that, give --directory %s";
          after.warn(new Warning(null, message.formatted(path, here.inside(path), folder)));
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
            .max(Comparator.comparingInt(file -> sharedEnds(file, missing)));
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

  /** How many characters two paths share at their start and, counting double, at their end. */
  private static int sharedEnds(String a, String b) {
    int most = Math.min(a.length(), b.length());
    int head = 0;
    while (head < most && a.charAt(head) == b.charAt(head)) {
      head++;
    }
    int tail = 0;
    while (tail < most && a.charAt(a.length() - 1 - tail) == b.charAt(b.length() - 1 - tail)) {
      tail++;
    }
    return head + 2 * tail;
  }

  private static String nameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
