package dev.edith.git;

import dev.edith.change.Tree;
import dev.edith.git.config.ConfigFiles;
import dev.edith.git.config.GitConfig;
import dev.edith.git.config.RepoPaths;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/**
 * A user's repository with its work tree, seen from a given environment. Opening and reading it
 * write nothing, and several threads may read at once.
 */
public final class Repo implements AutoCloseable {
  private final RepoPaths layout;
  private final Map<String, String> environment;
  private final GitConfig config;
  private @Nullable Repository jgit;

  private Repo(RepoPaths layout, Map<String, String> environment) throws IOException {
    this.layout = layout;
    this.environment = environment;
    this.config = ConfigFiles.read(layout, environment);
  }

  /** The repository that holds a folder, whatever GIT_DIR and its like say. */
  public static Optional<Repo> find(Path folder, Map<String, String> environment) {
    try {
      Optional<RepoPaths> layout = RepoPaths.discover(folder, environment);
      return layout.isEmpty() ? Optional.empty() : Optional.of(new Repo(layout.get(), environment));
    } catch (IOException e) {
      throw Problem.io("open the repository of " + folder, e);
    }
  }

  /**
   * The repository that a user who works in a folder means. GIT_DIR counts together with
   * GIT_WORK_TREE. Alone, it must agree with the folder, for git would take any folder for the work
   * tree and see all files as deleted.
   */
  public static Optional<Repo> meantBy(Path folder, Map<String, String> environment) {
    String gitDir = environment.getOrDefault("GIT_DIR", "");
    String workTree = environment.getOrDefault("GIT_WORK_TREE", "");
    if (gitDir.isEmpty() || workTree.isEmpty()) {
      Optional<Repo> repo = find(folder, environment);
      RepoPaths layout =
          repo.isPresent() ? repo.get().layout : new RepoPaths(folder, folder, folder);
      layout.requireAgreement(folder, environment);
      if (repo.isPresent()) {
        layout.requireOwnWorkTree(repo.get().config);
      }
      return repo;
    }
    try {
      RepoPaths layout = RepoPaths.of(folder.resolve(workTree), folder.resolve(gitDir));
      layout.requireAgreement(folder, environment);
      return Optional.of(new Repo(layout, environment));
    } catch (IOException e) {
      throw Problem.io("open the repository that GIT_DIR and GIT_WORK_TREE name", e);
    }
  }

  /** The top of the work tree, as a real path. */
  public Path root() {
    return layout.root();
  }

  /** The commit that is checked out; empty before the first. */
  public Optional<String> head() {
    return store().ref("HEAD");
  }

  /** The id of the commit that a revision names. */
  public String resolve(String revision) {
    Optional<String> commit =
        revision.isBlank() ? Optional.empty() : store().resolve(revision + "^{commit}");
    if (commit.isPresent()) {
      return commit.get();
    }
    String hint = "Name a branch, a tag or a commit that 'git log' knows.";
    if (head().isEmpty()) {
      hint = "This branch has no commit yet.";
    } else if (Files.exists(layout.commonDir().resolve("shallow"))) {
      hint = "This clone is shallow; 'git fetch --unshallow' fetches the rest of its history.";
    }
    throw new Problem(Problem.Kind.MISSING_INPUT, "'" + revision + "' is no commit of " + root())
        .hint(hint);
  }

  /** The files of a commit, as Git stores them. */
  public Tree tree(String commitId) {
    return new CommitTree(new ObjectGraph(store()), commitId);
  }

  public String treeId(String commitId) {
    return new ObjectGraph(store()).treeOf(commitId);
  }

  /** Whether the name is, in any letter case, that of the folder or of a remote. */
  public boolean answersTo(String name) {
    List<String> known = new ArrayList<>(config.remoteNames());
    known.addAll(config.remoteUrls());
    known.addAll(List.of(root().toString(), layout.commonDir().toString()));
    return known.stream().anyMatch(each -> stem(each).endsWith(stem(name)));
  }

  @Override
  public synchronized void close() {
    if (jgit != null) {
      jgit.close();
    }
  }

  /** JGit's view, with the whole configuration. It is opened on first use, which takes time. */
  public synchronized Repository jgit() {
    if (isSha256()) {
      throw new Problem(Problem.Kind.BLOCKED, root() + " is a SHA-256 repository")
          .hint("There, edith can only apply patches, without --verify.");
    }
    if (jgit == null) {
      try {
        jgit = JGitSetup.open(layout, config, config.home());
      } catch (IOException | IllegalArgumentException e) {
        throw new Problem(Problem.Kind.BLOCKED, "cannot open " + root() + ": " + e.getMessage());
      }
    }
    return jgit;
  }

  public Store store() {
    // The store is needed to clean up after Ctrl-C, so that does not stop it.
    GitCliStore git = new GitCliStore(programs(new Cancellation()));
    return isSha256() ? git : new JGitStore(jgit(), git);
  }

  public boolean isSha256() {
    return config.get("extensions.objectFormat", "sha1").equalsIgnoreCase("sha256");
  }

  public boolean hasReftable() {
    return config.get("extensions.refStorage", "").equalsIgnoreCase("reftable");
  }

  /** Whether the history of a shallow clone ends at this commit. */
  public boolean isShallowAt(String commit) {
    Path shallow = layout.commonDir().resolve("shallow");
    try {
      return Files.exists(shallow) && Files.readAllLines(shallow).contains(commit);
    } catch (IOException e) {
      throw Problem.io("read " + shallow, e);
    }
  }

  public GitProcess programs(Cancellation cancellation) {
    return new GitProcess(layout, environment, cancellation);
  }

  public RepoPaths layout() {
    return layout;
  }

  public GitConfig config() {
    return config;
  }

  public Map<String, String> environment() {
    return environment;
  }

  private static String stem(String location) {
    String path = "/" + location.toLowerCase(Locale.ROOT).replace(':', '/');
    for (String suffix : List.of("/", ".git", "/")) {
      path = path.endsWith(suffix) ? path.substring(0, path.length() - suffix.length()) : path;
    }
    return path;
  }
}
