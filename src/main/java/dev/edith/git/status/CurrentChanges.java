package dev.edith.git.status;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.Status;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.submodule.SubmoduleWalk.IgnoreSubmoduleMode;
import org.jspecify.annotations.Nullable;

/** What {@code git add --all} would stage, together with what is staged already. */
public final class CurrentChanges {
  private final RepoSnapshot base;
  private final GitProcess programs;
  private final Set<String> staged = new TreeSet<>();
  private final Set<String> unstaged = new TreeSet<>();

  public CurrentChanges(RepoSnapshot base, GitProcess programs) {
    this.base = base;
    this.programs = programs;
  }

  /**
   * The tree entry for each path that may differ from HEAD. The new blobs are added to the graph.
   */
  public Map<String, @Nullable TreeEntry> collect(boolean runFilters) {
    return collect(runFilters, path -> true);
  }

  /** Likewise, reading only the paths that are wanted. */
  Map<String, @Nullable TreeEntry> collect(boolean runFilters, Predicate<String> wanted) {
    if (programs.hasGit()) {
      askGit();
    } else {
      askJGit();
    }
    staged.removeIf(wanted.negate());
    unstaged.removeIf(wanted.negate());
    Map<String, @Nullable TreeEntry> treeEntries = new TreeMap<>();
    for (String path : staged) {
      treeEntries.put(path, base.index.treeEntry(path));
    }
    for (String name : unstaged) {
      TreePath path = TreePath.of(name);
      treeEntries.put(path.toString(), onDisk(path, runFilters));
    }
    return treeEntries;
  }

  private @Nullable TreeEntry onDisk(TreePath path, boolean runFilters) {
    Entry entry = base.files.find(path);
    if (entry != null) {
      byte[] blob =
          !runFilters && base.conversion.isFiltered(path)
              ? entry.bytes()
              : base.conversion.toGit(path, entry, base.index.treeEntry(path.toString()));
      return new TreeEntry(entry.gitMode(), base.graph.add(Constants.OBJ_BLOB, blob));
    }
    Path folder = path.under(base.repo.root());
    if (!Files.exists(folder.resolve(".git"))) {
      return null;
    }
    try (Repo inner = Repo.find(folder, base.repo.environment()).orElse(base.repo)) {
      Optional<String> head = inner.root().equals(folder) ? inner.head() : Optional.empty();
      if (head.isEmpty()) {
        throw new Problem(Problem.Kind.REFUSED, path + " is a repository without a commit")
            .hint("Commit there first, or ignore the folder.");
      }
      return new TreeEntry(TreeEntry.GITLINK, head.get());
    }
  }

  private void askGit() {
    String command =
        "--no-optional-locks status --porcelain -z -uall --no-renames --ignore-submodules=dirty";
    Subprocess.Exit exit = programs.git("git.commit", GitProcess.NO_INPUT, command.split(" ", -1));
    exit.orThrow(Problem.Kind.BLOCKED, "git status failed");
    for (String line : Utf8.decode(exit.out()).split("\0", -1)) {
      if (!line.isEmpty()) {
        (line.charAt(1) == ' ' ? staged : unstaged).add(line.substring(3));
      }
    }
  }

  private void askJGit() {
    try {
      Status status =
          Git.wrap(base.repo.jgit()).status().setIgnoreSubmodules(IgnoreSubmoduleMode.DIRTY).call();
      staged.addAll(status.getAdded());
      staged.addAll(status.getChanged());
      staged.addAll(status.getRemoved());
      unstaged.addAll(status.getModified());
      unstaged.addAll(status.getMissing());
      unstaged.addAll(status.getUntracked());
    } catch (GitAPIException | JGitInternalException e) {
      throw new Problem(Problem.Kind.BLOCKED, "cannot list the changes: " + e.getMessage())
          .hint("Install git, which can read this repository.");
    }
  }
}
