package dev.edith.record;

import dev.edith.change.FileChange;
import dev.edith.git.ChangeReader.Difference;
import dev.edith.process.Shell;
import dev.edith.scenario.ScenarioParser;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The paths, from the top of a repository, that a recording takes in. */
public final class RecordedPaths implements Predicate<String> {
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

  private final Path root;
  private final Path folder;
  private final Set<String> named = new HashSet<>();
  private final boolean ofWorkTree;

  /** {@code paths} are relative to {@code folder}; none means all. */
  public RecordedPaths(Path root, Path folder, List<String> paths, boolean ofWorkTree) {
    this.root = root;
    this.folder = Io.real(folder);
    this.ofWorkTree = ofWorkTree;
    for (String path : paths) {
      Path spelled = this.folder.resolve(path).normalize();
      Path full = spelled.startsWith(root) || !Files.exists(spelled) ? spelled : Io.real(spelled);
      if (!full.startsWith(root)) {
        throw new Problem(Problem.Kind.USAGE, path + " is outside the repository " + root)
            .hint("Name paths from the current folder.");
      }
      named.add(root.relativize(full).toString());
    }
  }

  @Override
  public boolean test(String path) {
    if (named.contains(path)) {
      return true;
    }
    boolean inside = named.isEmpty() || named.contains("");
    // By folder and not by name, as a shell's glob may give thousands of names.
    for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      inside |= named.contains(path.substring(0, slash));
    }
    // Mutants that were recorded before are no part of the break.
    return inside && !(ofWorkTree && (ScenarioParser.isScenario(path) || isOwnOutput(path)));
  }

  /** The commands that take just these changes out of the work tree, from the current folder. */
  public List<String> undoing(Difference difference) {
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

  /** The shell has made the file in {@code edith record > fix.patch} before edith starts. */
  private boolean isOwnOutput(String path) {
    try {
      return Files.isSameFile(STANDARD_OUTPUT, root.resolve(path));
    } catch (IOException | InvalidPathException absent) {
      return false;
    }
  }
}
