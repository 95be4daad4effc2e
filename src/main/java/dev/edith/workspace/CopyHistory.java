package dev.edith.workspace;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.git.checkout.ScratchRepo;
import dev.edith.text.Limits;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Commits patches that passed their trial in the working copy's own repository. */
public final class CopyHistory implements AutoCloseable {
  private static final Metadata SET_UP = new Metadata("Set up the scenario", null, null, null);

  private final WorkingCopy copy;
  private final ScratchRepo repo;

  public CopyHistory(WorkingCopy copy) {
    this.copy = copy;
    repo = ScratchRepo.open(copy.root(), copy.gitDir(), copy.environment());
  }

  /** Commits the kept state, so that the commits of the patches on top hold those alone. */
  public void commitSetUp() {
    Layers layers = copy.layers();
    Set<TreePath> paths = new TreeSet<>(copy.takeFreshCheckout() ? repo.files() : List.of());
    for (Path path : layers.takeUncommitted()) {
      paths.add(TreePath.of(path.toString()));
    }
    layers.onTop().forEach(change -> paths.add(change.path()));
    paths.removeIf(path -> path.under(copy.root()).toFile().length() > Limits.FILE_BYTES);
    repo.commit(paths, layers::kept, SET_UP);
  }

  /** Returns the commit's author. */
  public Identity commit(List<FileChange> changes, Metadata metadata) {
    Map<TreePath, @Nullable Entry> after = new HashMap<>();
    changes.forEach(change -> after.put(change.path(), change.after()));
    repo.commit(new TreeSet<>(after.keySet()), after::get, metadata);
    return metadata.author() == null ? repo.user() : metadata.author();
  }

  @Override
  public void close() {
    repo.close();
  }
}
