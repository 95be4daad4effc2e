package dev.edith.change;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A path that, by its spelling, stays inside a tree and out of every Git directory. */
public final class TreePath implements Comparable<TreePath> {
  /** Code points that macOS ignores in a file name. */
  private static final Pattern IGNORED =
      Pattern.compile("[\\u200c-\\u200f\\u202a-\\u202e\\u206a-\\u206f\\ufeff]");

  private static final int MOST_LINKS = 40;

  private final String text;

  private TreePath(String text) {
    this.text = text;
  }

  /** Drops {@code .} and doubled slashes, and resolves {@code ..}. Refuses what is unsafe. */
  public static TreePath of(String path) {
    if (path.startsWith("/")) {
      throw refused(path, "is absolute");
    }
    if (path.indexOf('\0') >= 0 || Utf8.nextEscape(path, 0) >= 0) {
      throw refused(path, "holds a NUL or bytes that are not UTF-8");
    }
    List<String> names = new ArrayList<>();
    for (String name : names(path)) {
      if (name.equals("..")) {
        if (names.isEmpty()) {
          throw refused(path, "leads out of the tree");
        }
        names.remove(names.size() - 1);
      } else if (isGitName(name)) {
        throw refused(path, "is inside a Git directory");
      } else {
        names.add(name);
      }
    }
    if (names.isEmpty()) {
      throw refused(path, "names no file");
    }
    return new TreePath(String.join("/", names));
  }

  /**
   * Follows symbolic links as the kernel would, but only while they stay in the tree. The result
   * has no link among its folders and, if {@code followLast}, none at its end.
   */
  static TreePath resolve(Tree tree, String path, boolean followLast) {
    String spelled = of(path).text;
    List<String> pending = names(path);
    List<String> reached = new ArrayList<>();
    int links = 0;
    while (!pending.isEmpty()) {
      String name = pending.remove(0);
      if (name.equals("/") || (name.equals("..") && reached.isEmpty())) {
        throw refused(spelled, "leads out of the tree through a symbolic link");
      } else if (name.equals("..")) {
        reached.remove(reached.size() - 1);
        continue;
      }
      reached.add(name);
      TreePath here = of(String.join("/", reached));
      Tree.Type type = tree.type(here);
      if (type == Tree.Type.OPAQUE) {
        throw Draft.opaque(here)
            .inFile(spelled)
            .hint("Change a submodule from inside its own folder.");
      } else if (type == Tree.Type.LINK && (followLast || !pending.isEmpty())) {
        if (++links > MOST_LINKS) {
          throw refused(path, "leads into a loop of symbolic links");
        }
        String target = ((Entry.Link) tree.read(here)).target();
        reached.remove(reached.size() - 1);
        pending.addAll(0, target.startsWith("/") ? List.of("/") : names(target));
      }
    }
    if (reached.isEmpty()) {
      throw refused(path, "names no file");
    }
    return of(String.join("/", reached));
  }

  private static List<String> names(String path) {
    List<String> names = new ArrayList<>(Arrays.asList(path.split("/", -1)));
    names.removeIf(name -> name.isEmpty() || name.equals("."));
    return names;
  }

  /** Whether some file system takes the name for {@code .git}. */
  public static boolean isGitName(String name) {
    if (name.isEmpty() || (name.charAt(0) < 0x80 && ".gG".indexOf(name.charAt(0)) < 0)) {
      return false;
    }
    String plain = IGNORED.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    return plain.matches("(\\.git|git~1)[. ]*");
  }

  /** The folder that holds this path, or null at the top of the tree. */
  public @Nullable TreePath parent() {
    int slash = text.lastIndexOf('/');
    return slash < 0 ? null : new TreePath(text.substring(0, slash));
  }

  public String name() {
    return text.substring(text.lastIndexOf('/') + 1);
  }

  /** Whether this lies below {@code folder}. */
  public boolean isInside(TreePath folder) {
    return text.startsWith(folder.text) && text.startsWith("/", folder.text.length());
  }

  public Path under(Path root) {
    try {
      return root.resolve(text);
    } catch (InvalidPathException e) {
      throw new Problem(Problem.Kind.IO, "this locale cannot spell the file name " + text)
          .hint("Start edith through its launcher, or under a UTF-8 locale.");
    }
  }

  @Override
  public int compareTo(TreePath other) {
    return text.compareTo(other.text);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TreePath path && text.equals(path.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }

  private static Problem refused(String path, String why) {
    return new Problem(Problem.Kind.REFUSED, "the path '" + path + "' " + why)
        .inFile(path)
        .hint("Name a file by its path from the top of the tree.");
  }
}
