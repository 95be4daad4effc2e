package dev.edith.git.transaction;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.git.GitDirFiles;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.index.Index;
import dev.edith.git.status.RepoSnapshot;
import dev.edith.git.status.WorkTree;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The flat folder in the Git directory in which a transaction prepares files. */
public final class TransactionDir {
  private TransactionDir() {}

  public static Path of(Repo repo) throws IOException {
    return repo.files().createFolder(location(repo));
  }

  /**
   * Writes the index with these entries set, beside the real one.
   *
   * @param compare whether a file may differ from its entry, and so must be read to get stat data
   */
  static Path prepareIndex(
      RepoSnapshot base, Index index, Map<String, @Nullable TreeEntry> treeEntries, boolean compare)
      throws IOException {
    WorkTree files = new WorkTree(base.repo, index);
    for (Map.Entry<String, @Nullable TreeEntry> each : treeEntries.entrySet()) {
      TreePath path = TreePath.of(each.getKey());
      TreeEntry treeEntry = each.getValue();
      index.set(each.getKey(), treeEntry, null);
      if (treeEntry != null && treeEntry.mode() != TreeEntry.GITLINK) {
        Entry found = compare ? files.find(path) : null;
        if (!compare || (found != null && base.conversion.matches(path, found, treeEntry))) {
          index.set(each.getKey(), treeEntry, path.under(base.repo.root()));
        }
      }
    }
    Path prepared = of(base.repo).resolve("index");
    index.writeTo(prepared);
    return prepared;
  }

  static void installIndex(Repo repo, Path prepared) throws IOException {
    repo.files().install(prepared, repo.layout().index(), GitDirFiles.Component.INDEX);
  }

  static void remove(Repo repo) throws IOException {
    Path folder = location(repo);
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
        for (Path file : files) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  static Path location(Repo repo) {
    return repo.layout().own().resolve("scratch");
  }
}
