package dev.edith.git.commit;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Modes;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.WorkTree;
import dev.edith.text.Io;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A new folder, private to the user, for content that would otherwise be lost. */
record SavedCopies(Path folder, @Nullable Repo repo) {
  /** In the Git directory, or else among the user's own state. */
  static SavedCopies of(@Nullable Repo repo, Map<String, String> environment) {
    String name = "saved/" + Journal.newToken();
    if (repo != null) {
      return new SavedCopies(repo.layout().own().resolve(name), repo);
    }
    Path state = Path.of(environment.getOrDefault("XDG_STATE_HOME", ""));
    if (!state.isAbsolute()) {
      Path home = Path.of(environment.getOrDefault("HOME", ""));
      Path temporary = Path.of(environment.getOrDefault("TMPDIR", "/tmp"));
      state =
          home.isAbsolute() && Files.isWritable(home) ? home.resolve(".local/state") : temporary;
    }
    return new SavedCopies(state.resolve("edith/" + name).toAbsolutePath(), null);
  }

  /** Saves what the changes delete or overwrite, unless Git or another file then holds it. */
  void saveEndangered(List<FileChange> changes, WorkTree tree, WriteContext context) {
    Set<ByteBuffer> kept = new HashSet<>();
    for (FileChange change : changes) {
      kept.add(ByteBuffer.wrap(change.after() == null ? new byte[0] : change.after().bytes()));
    }
    for (FileChange change : changes) {
      TreePath path = change.path();
      Entry old = change.before();
      if (old != null
          && !tree.indexed(path).names(old.bytes())
          && !kept.contains(ByteBuffer.wrap(old.bytes()))) {
        Path copy = Io.get("save the content that the patch would replace", () -> save(path, old));
        String note = "saved " + path + ", which Git does not hold, as " + copy;
        if (change.after() != null && change.after().holdsMostOf(old)) {
          context.output().accept(note);
        } else {
          context.warn(note);
        }
      }
    }
  }

  Path save(TreePath path, Entry entry) throws IOException {
    if (repo != null) {
      repo.createFolder(folder.resolveSibling(""));
    }
    Files.setPosixFilePermissions(Files.createDirectories(folder), Modes.permissions(0700));
    Files.createDirectories(path.under(folder).resolveSibling(""));
    NewFiles.create(path.under(folder), entry, true, true);
    return path.under(folder);
  }
}
