package dev.edith.git.commit;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.RepoSnapshot;
import dev.edith.git.TreeEntry;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.eclipse.jgit.util.FileUtils;

/** The folder in the Git directory in which a transaction prepares files, such as the index. */
public final class TransactionDir {
  public static Path of(Repo repo) throws IOException {
    return repo.createFolder(location(repo));
  }

  /** A git that works on a new copy of the index. The copy keeps the mtime that git relies on. */
  public static GitProcess onIndexCopy(RepoSnapshot base, String name) throws IOException {
    of(base.repo);
    Path copy = indexCopy(base.repo, name);
    // A git that was killed may have left its lock.
    Files.deleteIfExists(Path.of(copy + ".lock"));
    if (Files.exists(base.repo.layout().index())) {
      Files.copy(base.repo.layout().index(), copy, COPY_ATTRIBUTES, REPLACE_EXISTING);
    }
    return base.git.with(Map.of("GIT_INDEX_FILE", copy.toString()));
  }

  /** Writes the index with these entries set, beside the real one. */
  static void prepareIndex(RepoSnapshot base, Map<String, TreeEntry> entries) throws IOException {
    GitProcess git = onIndexCopy(base, "index");
    StringBuilder lines = new StringBuilder();
    for (Map.Entry<String, TreeEntry> each : entries.entrySet()) {
      TreeEntry entry = each.getValue();
      String id = entry.exists() ? entry.id() : "0".repeat(base.repo.idLength());
      lines.append(Integer.toOctalString(entry.mode()) + " " + id + "\t" + each.getKey() + "\0");
    }
    git.run(lines.toString(), "update-index", "-z", "--index-info")
        .orThrow(Problem.Kind.IO, "cannot write the index");
    // Without stat data, 'git apply --index' would take the files for changed ones.
    git.run("", "update-index", "-q", "--ignore-submodules", "--refresh");
    for (String path : entries.keySet()) {
      if (!TreeEntry.NONE.equals(entries.get(path))) {
        base.index.marks(path).forEach(mark -> git.ask("update-index", mark, "--", path));
      }
    }
  }

  static void installIndex(Repo repo) throws IOException {
    Path prepared = indexCopy(repo, "index");
    if (Files.exists(prepared)) {
      Files.move(prepared, repo.layout().index(), ATOMIC_MOVE);
    }
  }

  static void remove(Repo repo) throws IOException {
    FileUtils.delete(location(repo).toFile(), FileUtils.RECURSIVE | FileUtils.SKIP_MISSING);
  }

  static Path location(Repo repo) {
    return repo.layout().own().resolve("scratch");
  }

  /** A git or a hook that outlives a killed edith must not write to the copy of the next. */
  private static Path indexCopy(Repo repo, String name) {
    return location(repo).resolve(name + "-" + ProcessHandle.current().pid());
  }
}
