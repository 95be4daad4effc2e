package dev.edith.git;

import dev.edith.change.Tree;
import dev.edith.git.config.ConfigFiles;
import dev.edith.git.config.GitConfig;
import dev.edith.git.config.KnownSettings;
import dev.edith.git.config.RepoFormat;
import dev.edith.git.config.RepoPaths;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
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
  private final RepoFormat format;

  /** Why the configuration may differ from what git sees. That bars only a commit. */
  private @Nullable Problem incompleteConfig;

  private @Nullable Repository jgit;
  private @Nullable GitDirFiles files;

  private Repo(RepoPaths layout, Map<String, String> environment) throws IOException {
    this.layout = layout;
    this.environment = environment;
    this.config = withAllIncludes(ConfigFiles.read(layout, environment));
    this.format = RepoFormat.of(layout, config, environment);
  }

  private GitConfig withAllIncludes(GitConfig own) {
    String include = own.unevaluatedInclude();
    if (include == null) {
      return own;
    }
    try {
      byte[] listing =
          git()
              .git(include, GitProcess.NO_INPUT, "config", "--list", "-z")
              .orThrow(Problem.Kind.BLOCKED, "git config failed on " + include)
              .out();
      return GitConfig.ofListing(Utf8.decode(listing), environment);
    } catch (Problem problem) {
      incompleteConfig = problem;
      return own;
    }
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
    } else if (isShallow()) {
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
    if (format.objectsNeedGit() != null) {
      throw new Problem(Problem.Kind.BLOCKED, "this does not work with " + format.objectsNeedGit())
          .hint("In " + root() + ", edith can only apply patches, without --verify.");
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
    String setting = format.refsNeedGit();
    GitCliStore git =
        new GitCliStore(git(), setting == null ? "fetching an absent object" : setting, isSha256());
    if (format.objectsNeedGit() != null) {
      return git;
    }
    // JGit can read a reftable, but in a linked worktree it would take the main worktree's HEAD.
    boolean readable =
        RepoFormat.REFTABLE.equals(setting) && layout.gitDir().equals(layout.commonDir());
    return new JGitStore(jgit(), files(), git, setting != null && (!readable || git().hasGit()));
  }

  /** The setting by which only git may move a ref, if there is one. */
  public @Nullable String refsNeedGit() {
    return format.refsNeedGit();
  }

  public synchronized GitDirFiles files() {
    if (files == null) {
      files = new GitDirFiles(config);
    }
    return files;
  }

  /** Refuses a set-up in which a commit by edith might differ from one by git. */
  public void requireKnownSetUp() {
    if (incompleteConfig != null) {
      throw incompleteConfig;
    }
    if (format.refsNeedGit() != null) {
      git().requireGit(format.refsNeedGit());
    }
    List<String> unknown = KnownSettings.unknownIn(config);
    // A key that the installed git does not know either, such as a typo, has no effect.
    if (!unknown.isEmpty() && git().hasGit()) {
      List<String> ofGit =
          git().ask(unknown.get(0), "help", "--config").orElse("").lines().toList();
      for (String key : unknown) {
        if (ofGit.stream().anyMatch(key::equalsIgnoreCase)) {
          throw new Problem(
                  Problem.Kind.BLOCKED,
                  key + " is set, which your git knows and this edith does not")
              .hint(
                  "If it has no bearing on commits, run: git config --global --add edith.ignoreSetting "
                      + key);
        }
      }
    }
  }

  /** Whether a boolean setting of the Git configuration is set and true. */
  public boolean isOn(String key) {
    return config.isOn(key, false);
  }

  /** The file or folder that a setting names; null if it needs a home folder and there is none. */
  public @Nullable Path path(String key, @Nullable Path fallback) {
    String value = config.get(key, "");
    if (GitConfig.hasPrefix(value)) {
      value = git().ask(key + " = " + value, "config", "--type=path", "--get", key).orElse("");
    }
    return value.isEmpty() ? fallback : config.expand(value, root());
  }

  public boolean isSha256() {
    return config.get("extensions.objectFormat", "sha1").equalsIgnoreCase("sha256");
  }

  public boolean isShallow() {
    return Files.exists(layout.commonDir().resolve("shallow"));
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

  /** Ctrl-C does not stop these queries, because cleaning up after it needs them. */
  private GitProcess git() {
    return programs(new Cancellation());
  }

  private static String stem(String location) {
    String path = "/" + location.toLowerCase(Locale.ROOT).replace(':', '/');
    for (String suffix : List.of("/", ".git", "/")) {
      path = path.endsWith(suffix) ? path.substring(0, path.length() - suffix.length()) : path;
    }
    return path;
  }
}
