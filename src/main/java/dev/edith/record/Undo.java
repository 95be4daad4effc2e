package dev.edith.record;

import dev.edith.change.FileChange;
import dev.edith.git.status.ChangeReader.Difference;
import dev.edith.process.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The commands by which a user takes recorded changes out of the work tree, and no others. */
public final class Undo {
  private Undo() {}

  /** The commands, to be run in {@code folder}, for a repository at {@code root}. */
  public static List<String> commands(Difference difference, Path root, Path folder) {
    List<String> untracked = new ArrayList<>();
    List<String> tracked = new ArrayList<>();
    for (FileChange change : difference.changes()) {
      boolean unknown = change.before() == null && !difference.staged().contains(change.path());
      String name = folder.relativize(change.path().under(root)).toString();
      (unknown ? untracked : tracked).add(Shell.path(name.isEmpty() ? "." : name));
    }
    List<String> commands = new ArrayList<>();
    if (!untracked.isEmpty()) {
      commands.add("rm " + String.join(" ", untracked));
    }
    if (!tracked.isEmpty()) {
      String names = String.join(" ", tracked);
      // As a pattern, a name could take other files' changes with it.
      boolean special = names.chars().anyMatch(c -> "*?[\\:".indexOf(c) >= 0);
      commands.add(
          (special ? "GIT_LITERAL_PATHSPECS=1 " : "")
              + "git restore "
              + (difference.staged().isEmpty() ? "" : "--staged --worktree ")
              + names);
    }
    return commands;
  }
}
