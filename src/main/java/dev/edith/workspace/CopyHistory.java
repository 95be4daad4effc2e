package dev.edith.workspace;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.GitProcess;
import dev.edith.git.Ident;
import dev.edith.git.NewCommit;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.process.Cancellation;
import dev.edith.text.Limits;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** Commits passed patches in the working copy's repository, with no hooks, filters or signing. */
public final class CopyHistory implements AutoCloseable {
  private static final Metadata SET_UP = new Metadata("Set up the scenario", null, null, null);
  private static final Identity FALLBACK = new Identity("edith", "edith@localhost");

  private final Layers layers;
  private final Repo repo;

  public CopyHistory(WorkingCopy copy) {
    layers = copy.layers();
    GitProcess git = new GitProcess(copy.root(), copy.environment(), new Cancellation());
    git = Files.exists(copy.gitDir()) ? git.at(copy.gitDir()) : git.init(copy.gitDir(), false);
    repo = Repo.meantBy(copy.root(), git.environment()).orElseThrow();
  }

  /** Commits the kept state, so that the commits of the patches on top hold those alone. */
  public void commitSetUp() {
    CommitTree head = repo.tree(repo.head().orElse(""));
    // HEAD may hold files that the checkout left out.
    Set<TreePath> paths = new TreeSet<>(head.paths().stream().map(TreePath::of).toList());
    paths.removeIf(
        path ->
            head.submodule(path) != null || layers.keptPaths().contains(Path.of(path.toString())));
    layers.takeUncommitted().forEach(path -> paths.add(TreePath.of(path.toString())));
    layers.onTop().forEach(change -> paths.add(change.path()));
    paths.removeIf(path -> path.under(repo.root()).toFile().length() > Limits.FILE_BYTES);
    commit(paths, layers::kept, SET_UP);
  }

  /** Returns the commit's author. */
  public Identity commit(List<FileChange> changes, Metadata metadata) {
    Map<TreePath, @Nullable Entry> after = new TreeMap<>();
    changes.forEach(change -> after.put(change.path(), change.after()));
    return commit(after.keySet(), after::get, metadata);
  }

  @Override
  public void close() {
    repo.close();
  }

  /** Commits these paths, unless HEAD has them so already. Those in submodules are left out. */
  private Identity commit(
      Set<TreePath> paths, Function<TreePath, @Nullable Entry> content, Metadata metadata) {
    String head = repo.head().orElse("");
    CommitTree tree = repo.tree(head);
    Map<String, TreeEntry> edits = new HashMap<>();
    GitProcess git = repo.reader().onIndex(repo.layout().index());
    for (TreePath path : paths) {
      if (!isInSubmodule(path)) {
        edits.put(path.toString(), tree.graph().add(content.apply(path)));
      }
      if (tree.graph().isFull()) {
        tree.graph().store(git);
      }
    }
    Identity author = Objects.requireNonNullElse(metadata.author(), user().orElse(FALLBACK));
    if (!tree.changedBy(edits).isEmpty()) {
      OffsetDateTime now = OffsetDateTime.now(ZoneId.systemDefault());
      Ident authored = new Ident(author, Objects.requireNonNullElse(metadata.date(), now));
      Ident committed = new Ident(user().orElse(author), now);
      String message = metadata.messageFor(List.copyOf(paths)) + "\n";
      String text = new NewCommit(tree.with(edits), head, authored, committed, message).text("");
      String commit = tree.graph().add(Constants.OBJ_COMMIT, Utf8.encode(text));
      tree.graph().store(git);
      git.setting("core.logAllRefUpdates", "false").ask("update-ref", "HEAD", commit);
      git.ask("read-tree", commit);
    }
    return author;
  }

  private Optional<Identity> user() {
    Map<String, String> environment = repo.environment();
    String name = environment.getOrDefault("GIT_AUTHOR_NAME", repo.config().get("user.name", ""));
    String mail = environment.getOrDefault("GIT_AUTHOR_EMAIL", repo.config().get("user.email", ""));
    return name.isBlank() || mail.isBlank()
        ? Optional.empty()
        : Optional.of(new Identity(name, mail));
  }

  private boolean isInSubmodule(TreePath path) {
    TreePath folder = path.parent();
    return folder != null
        && (Files.exists(folder.under(repo.root()).resolve(".git")) || isInSubmodule(folder));
  }
}
