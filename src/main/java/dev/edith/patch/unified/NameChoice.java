package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.unified.FileDiff.Kind;
import dev.edith.text.Problem;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chooses among the paths that a name in a plain diff may stand for, by what the tree holds. */
final class NameChoice {
  private final Draft draft;
  private final Predicate<String> exists;

  /**
   * The first folders that the diff's existing files show to be only prefixes. Only a new file
   * needs them.
   */
  private final Set<String> prefixes = new HashSet<>();

  NameChoice(Draft draft, Predicate<String> exists, List<FileDiff> files) {
    this.draft = draft;
    this.exists = exists;
    if (files.stream().noneMatch(NameChoice::isNew)) {
      return;
    }
    for (FileDiff file : files) {
      try {
        learnPrefixes(file);
      } catch (Problem problem) {
        throw problem.at(file.at());
      }
    }
  }

  String of(FileDiff file) {
    String found = existing(file);
    if (found != null) {
      return found;
    }
    String written = file.names().get(0);
    String first = firstFolder(written);
    String rest = written.substring(written.indexOf('/') + 1);
    if (!isNew(file) || first.isEmpty() || !file.names().contains(rest)) {
      return written;
    }
    if (prefixes.contains(first)) {
      return rest;
    }
    if (!isFolder(first) && isFolder(firstFolder(rest))) {
      throw new Problem(Problem.Kind.AMBIGUOUS, first + " may be a new folder, or only a prefix")
          .hint("Write the new file as b/" + written + " or as b/" + rest + ".");
    }
    return written;
  }

  private void learnPrefixes(FileDiff file) {
    String found = existing(file);
    for (String name : file.names()) {
      if (found != null && name.equals(firstFolder(name) + "/" + found)) {
        prefixes.add(firstFolder(name));
      }
    }
  }

  private @Nullable String existing(FileDiff file) {
    if (file.names().size() > 1 && file.kind() != Kind.ADD) {
      for (String name : file.names()) {
        if (!name.startsWith("/") && !name.startsWith("../") && exists.test(name)) {
          return name;
        }
      }
    }
    return null;
  }

  /** The top of the tree, spelled with a dot, is no prefix to wonder about. */
  private boolean isFolder(String name) {
    return name.equals(".")
        || (!name.isEmpty() && draft.type(TreePath.of(name)) != Tree.Type.ABSENT);
  }

  private static boolean isNew(FileDiff file) {
    return file.kind() == Kind.ADD || file.kind() == Kind.ADD_OR_UPDATE;
  }

  private static String firstFolder(String name) {
    return name.substring(0, Math.max(0, name.indexOf('/')));
  }
}
