package dev.edith.git.transaction;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Modes;
import dev.edith.change.TreePath;
import dev.edith.git.NewObject;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.status.WorkTree;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** A new folder, private to the user, for content that would otherwise be lost. */
record SavedCopies(Path folder) {
  /** In the Git directory, or else among the user's own state. */
  static SavedCopies of(@Nullable Repo repo, Map<String, String> environment) throws IOException {
    Path state = Path.of(environment.getOrDefault("XDG_STATE_HOME", ""));
    Path home = Path.of(environment.getOrDefault("HOME", ""));
    if (!state.isAbsolute()) {
      boolean usable = home.isAbsolute() && Files.isWritable(home);
      state =
          usable
              ? home.resolve(".local/state")
              : Path.of(environment.getOrDefault("TMPDIR", "/tmp"));
    }
    Path all =
        repo == null
            ? state.resolve("edith/saved")
            : repo.files().createFolder(repo.layout().own().resolve("saved"));
    return new SavedCopies(all.resolve(Journal.newToken()));
  }

  /** The changes that delete or overwrite content which neither Git nor another file then holds. */
  static List<FileChange> endangered(List<FileChange> changes, WorkTree files) {
    Set<ByteBuffer> kept = new HashSet<>();
    for (FileChange change : changes) {
      kept.add(ByteBuffer.wrap(change.after() == null ? new byte[0] : change.after().bytes()));
    }
    return changes.stream()
        .filter(
            change ->
                change.before() != null
                    && !isIndexed(change.before(), files.indexed(change.path())))
        .filter(
            change ->
                !kept.contains(ByteBuffer.wrap(Objects.requireNonNull(change.before()).bytes())))
        .toList();
  }

  Path save(TreePath path, Entry entry) throws IOException {
    Files.setPosixFilePermissions(Files.createDirectories(folder), Modes.permissions(0700));
    Files.createDirectories(path.under(folder).resolveSibling(""));
    NewFiles.create(path.under(folder), entry, true, true);
    return path.under(folder);
  }

  private static boolean isIndexed(Entry entry, @Nullable TreeEntry indexed) {
    NewObject blob = new NewObject(Constants.OBJ_BLOB, entry.bytes());
    return indexed != null && blob.id(indexed.id().length() > 40).equals(indexed.id());
  }
}
