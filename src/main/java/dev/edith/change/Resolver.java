package dev.edith.change;

import dev.edith.text.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Follows symbolic links as the kernel would, but only for as long as they stay in the tree. */
final class Resolver {
  private static final int MOST_LINKS = 40;

  private Resolver() {}

  /** The path with no link among its folders and, if {@code followLast}, none at its end. */
  static TreePath resolve(Tree tree, String path, boolean followLast) {
    TreePath spelled = TreePath.of(path);
    Deque<String> pending = new ArrayDeque<>();
    push(pending, path);
    List<String> names = new ArrayList<>();
    int links = 0;
    while (!pending.isEmpty()) {
      String name = pending.pop();
      if (name.equals("..")) {
        if (names.isEmpty()) {
          throw leadsOut(spelled);
        }
        names.remove(names.size() - 1);
        continue;
      }
      names.add(name);
      TreePath here = TreePath.of(String.join("/", names));
      Tree.Type type = tree.type(here);
      if (type == Tree.Type.OPAQUE) {
        throw new Problem(Problem.Kind.REFUSED, here + " is a submodule or a special file")
            .inFile(spelled.toString())
            .hint("Change a submodule from inside its own folder.");
      }
      if (type == Tree.Type.LINK && (followLast || !pending.isEmpty())) {
        String target = ((Entry.Link) tree.read(here)).target();
        if (target.startsWith("/")) {
          throw leadsOut(spelled);
        }
        if (++links > MOST_LINKS) {
          throw TreePath.refused(path, "leads into a loop of symbolic links");
        }
        names.remove(names.size() - 1);
        push(pending, target);
      }
    }
    if (names.isEmpty()) {
      throw TreePath.refused(path, "names no file");
    }
    return TreePath.of(String.join("/", names));
  }

  private static void push(Deque<String> pending, String path) {
    String[] names = path.split("/", -1);
    for (int i = names.length - 1; i >= 0; i--) {
      if (!names[i].isEmpty() && !names[i].equals(".")) {
        pending.push(names[i]);
      }
    }
  }

  private static Problem leadsOut(TreePath path) {
    return TreePath.refused(path.toString(), "leads out of the tree through a symbolic link");
  }
}
