package dev.edith.git.checkout;

import dev.edith.change.Entry;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.GitProcess;
import dev.edith.git.Ident;
import dev.edith.git.NewCommit;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** Commits in a working copy's own repository, with no hooks, filters or signing. */
public record ScratchRepo(Repo repo) implements AutoCloseable {
  private static final Identity FALLBACK = new Identity("edith", "edith@localhost");

  /** Opens the Git directory, after making it if it does not exist. */
  public static ScratchRepo open(Path root, Path gitDir, Map<String, String> environment) {
    try {
      if (!Files.exists(gitDir)) {
        Config config = new Config();
        config.setString("core", null, "worktree", root.toString());
        CheckoutGitDir.createEmpty(gitDir, config);
      }
      return new ScratchRepo(Repo.at(root, gitDir, environment));
    } catch (IOException e) {
      throw Problem.io("make the working copy's repository", e);
    }
  }

  /** Who commits here: the user, or else a fixed identity. */
  public Identity user() {
    String name =
        repo.environment().getOrDefault("GIT_AUTHOR_NAME", repo.config().get("user.name", ""));
    String email =
        repo.environment().getOrDefault("GIT_AUTHOR_EMAIL", repo.config().get("user.email", ""));
    return name.isBlank() || email.isBlank() ? FALLBACK : new Identity(name, email);
  }

  /** Every file of HEAD. */
  public List<TreePath> files() {
    CommitTree tree = repo.tree(repo.head().orElse(""));
    return tree.paths().stream()
        .map(TreePath::of)
        .filter(it -> tree.submodule(it) == null)
        .toList();
  }

  /**
   * Commits these paths, unless HEAD has them so already. Those in submodules are left out.
   *
   * @param content what a path holds, or null for nothing
   */
  public void commit(
      Collection<TreePath> paths, Function<TreePath, @Nullable Entry> content, Metadata metadata) {
    String head = repo.head().orElse("");
    CommitTree tree = repo.tree(head);
    Map<String, TreeEntry> edits = new HashMap<>();
    GitProcess git = repo.reader(false).onIndex(repo.layout().index());
    for (TreePath path : paths) {
      if (!isInSubmodule(path)) {
        edits.put(path.toString(), tree.graph().add(content.apply(path)));
      }
      if (tree.graph().isFull()) {
        tree.graph().store(git);
      }
    }
    if (!tree.changedBy(edits).isEmpty()) {
      String message = metadata.messageFor(List.copyOf(paths));
      String commit = add(tree.with(edits), head, message, metadata);
      tree.graph().store(git);
      git.setting("core.logAllRefUpdates", "false").ask("update-ref", "HEAD", commit);
      git.ask("read-tree", commit);
    }
  }

  @Override
  public void close() {
    repo.close();
  }

  private boolean isInSubmodule(TreePath path) {
    TreePath folder = path.parent();
    return folder != null
        && (folder.under(repo.root()).resolve(".git").toFile().exists() || isInSubmodule(folder));
  }

  private String add(CommitTree tree, String parent, String message, Metadata metadata) {
    OffsetDateTime now = OffsetDateTime.now(ZoneId.systemDefault());
    Identity author = metadata.author() == null ? user() : metadata.author();
    Ident authored = new Ident(author, metadata.date() == null ? now : metadata.date());
    Ident committed = new Ident(user().equals(FALLBACK) ? author : user(), now);
    String text = new NewCommit(tree, parent, authored, committed, message + "\n").text("");
    return tree.graph().add(Constants.OBJ_COMMIT, Utf8.encode(text));
  }
}
