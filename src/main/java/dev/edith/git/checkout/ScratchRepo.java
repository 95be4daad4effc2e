package dev.edith.git.checkout;

import dev.edith.change.Entry;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.text.Problem;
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
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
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
    try (ObjectInserter objects = repo.jgit().newObjectInserter()) {
      for (TreePath path : paths) {
        if (!isInSubmodule(path)) {
          edits.put(path.toString(), tree.graph().add(content.apply(path)));
          tree.graph().store(objects);
        }
      }
      if (!tree.changedBy(edits).isEmpty()) {
        String edited = tree.with(edits).id();
        tree.graph().store(objects);
        advance(objects, head, edited, metadata.messageFor(List.copyOf(paths)), metadata);
      }
    } catch (IOException e) {
      throw Problem.io("commit in the working copy", e);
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

  private void advance(
      ObjectInserter objects, String head, String tree, String message, Metadata metadata)
      throws IOException {
    OffsetDateTime now = OffsetDateTime.now(ZoneId.systemDefault());
    CommitBuilder commit = new CommitBuilder();
    commit.setTreeId(ObjectId.fromString(tree));
    if (!head.isEmpty()) {
      commit.setParentId(ObjectId.fromString(head));
    }
    Identity author = metadata.author() == null ? user() : metadata.author();
    commit.setAuthor(person(author, metadata.date() == null ? now : metadata.date()));
    commit.setCommitter(person(user().equals(FALLBACK) ? author : user(), now));
    commit.setMessage(message + "\n");
    RefUpdate update = repo.jgit().updateRef(Constants.HEAD);
    update.setNewObjectId(objects.insert(commit));
    objects.flush();
    update.disableRefLog();
    RefUpdate.Result result = update.forceUpdate();
    if (repo.head().orElse("").equals(head)) {
      throw new IOException("HEAD cannot be moved: " + result);
    }
    CheckoutGitDir.writeIndex(repo.layout().gitDir(), repo, tree);
  }

  private static PersonIdent person(Identity who, OffsetDateTime when) {
    return new PersonIdent(who.name(), who.email(), when.toInstant(), when.getOffset());
  }
}
