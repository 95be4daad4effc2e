package dev.edith.git.status;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * What {@code git status} finds.
 *
 * @param entries what {@code git add} would stage for each path, whose blob is in the graph
 * @param leftOut the untracked files that were not asked for
 */
public record CurrentChanges(Map<String, @Nullable TreeEntry> entries, List<String> leftOut) {
  public static CurrentChanges of(
      RepoSnapshot base, boolean runFilters, boolean withUntracked, Predicate<String> wanted) {
    CurrentChanges found = new CurrentChanges(new TreeMap<>(), new ArrayList<>());
    String query = "status --porcelain -z -uall --no-renames --ignore-submodules=dirty";
    GitProcess git = base.git.with(Map.of("GIT_OPTIONAL_LOCKS", "0"));
    for (String line :
        Utf8.decode(git.pipe(GitProcess.NO_INPUT, query.split(" ", -1))).split("\0", -1)) {
      String name = line.isEmpty() ? "" : line.substring(3);
      if (line.startsWith("?") && !withUntracked) {
        found.leftOut.add(name);
      } else if (!line.isEmpty() && wanted.test(name)) {
        TreePath path = TreePath.of(name);
        boolean staged = line.charAt(1) == ' ';
        found.entries.put(
            path.toString(), staged ? base.index.get(name) : onDisk(base, path, runFilters));
      }
    }
    return found;
  }

  private static @Nullable TreeEntry onDisk(RepoSnapshot base, TreePath path, boolean runFilters) {
    Entry entry = base.files.find(path);
    if (entry != null) {
      byte[] blob =
          !runFilters && base.conversion.isFiltered(path)
              ? entry.bytes()
              : base.conversion.toGit(path, entry, base.index.get(path.toString()));
      return new TreeEntry(entry.gitMode(), base.graph.add(Constants.OBJ_BLOB, blob));
    }
    Path folder = path.under(base.repo.root());
    try (Repo inner = Repo.find(folder, base.repo.environment()).orElse(null)) {
      if (inner == null || !inner.root().equals(folder)) {
        return null;
      }
      if (inner.head().isEmpty()) {
        throw Problem.refused(path, " is a repository without a commit")
            .hint("Commit there first, or ignore the folder.");
      }
      return new TreeEntry(TreeEntry.GITLINK, inner.resolve("HEAD"));
    }
  }
}
