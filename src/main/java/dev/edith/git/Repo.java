package dev.edith.git;

import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.process.Threads;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's repository with its work tree, seen from a given environment. Opening and reading it
 * write nothing, and several threads may read at once.
 */
public final class Repo implements AutoCloseable {
  /** Enough to see any recent refactoring, and few enough to stay quick. */
  private static final int RECENT_COMMITS = 500;

  private final RepoPaths layout;
  private final Map<String, String> environment;
  private final Queue<Runnable> closers = new ConcurrentLinkedQueue<>();
  private @Nullable GitConfig config;

  private @Nullable Store store;
  private volatile boolean gitWorks;

  private Repo(RepoPaths layout, Map<String, String> environment) {
    this.layout = layout;
    this.environment = layout.located(environment);
  }

  /** The repository that holds a folder, whatever GIT_DIR and its like say. */
  public static Optional<Repo> find(Path folder, Map<String, String> environment) {
    return Io.get(
        "open the repository of " + folder,
        () -> RepoPaths.discover(folder, environment).map(layout -> new Repo(layout, environment)));
  }

  /** The repository whose top is exactly this folder of the work tree, such as a submodule. */
  public Optional<Repo> nestedAt(Path folder) {
    return Files.exists(folder.resolve(".git"))
        ? find(folder, environment).filter(inner -> inner.root().equals(folder))
        : Optional.empty();
  }

  /** The repository with this work tree and this Git directory. */
  public static Repo at(Path root, Path gitDir, Map<String, String> environment)
      throws IOException {
    return new Repo(RepoPaths.of(root, gitDir), environment);
  }

  /** The repository that git would work on in a folder. */
  public static Optional<Repo> meantBy(Path folder, Map<String, String> environment) {
    Map<String, String> given = new HashMap<>(environment);
    RepoPaths.VARIABLES.forEach(name -> given.remove(name, ""));
    Repo near = given.containsKey("GIT_WORK_TREE") ? null : find(folder, given).orElse(null);
    String named = given.get("GIT_DIR");
    if (near != null
        && named != null
        && folder.resolve(named).normalize().equals(near.layout.gitDir())) {
      // git would take a subfolder for the top, and see all files as deleted.
      given.remove("GIT_DIR");
    }
    boolean moved =
        !Collections.disjoint(given.keySet(), RepoPaths.VARIABLES)
            || (near != null && near.hasWorkTreeElsewhere());
    return Optional.ofNullable(moved ? new Repo(RepoPaths.ask(folder, given), given) : near);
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
  public CommitTree tree(String commitId) {
    return new ObjectGraph(this).treeOf(commitId);
  }

  /** Whether HEAD, or one of the commits shortly before it, has a file at the path. */
  public boolean everHad(TreePath path) {
    ObjectGraph graph = new ObjectGraph(this);
    Stream<String> recent = graph.lineage(head().orElse("")).limit(RECENT_COMMITS);
    return recent.anyMatch(commit -> graph.treeOf(commit).entry(path.toString()).exists());
  }

  /** Whether the name is, in any letter case, that of the folder or of a remote. */
  public boolean answersTo(String name) {
    List<String> known = new ArrayList<>(List.of(root().toString(), layout.commonDir().toString()));
    for (String key : config().keys("remote.", ".url")) {
      known.add(key.substring("remote.".length(), key.lastIndexOf('.')));
      known.add(config().get(key, ""));
    }
    return known.stream().anyMatch(each -> stem(each).endsWith(stem(name)));
  }

  /** Refuses unless git is installed, is new enough, and both knows and trusts the repository. */
  public void requireGit(String needs) {
    if (!gitWorks) {
      GitProcess git = programs(new Cancellation());
      Threads beside = new Threads();
      beside.start(
          () ->
              git.git(needs, GitProcess.NO_INPUT, "rev-parse")
                  .orThrow(Problem.Kind.BLOCKED, "git does not work in " + root()));
      git.require(needs);
      beside.await();
      gitWorks = true;
    }
  }

  /**
   * Runs git to read. Like any reading of files, that works in a repository of another owner, which
   * git would refuse to find, unless the command {@code runsPrograms} that the repository names.
   */
  public GitProcess reader(boolean runsPrograms) {
    if (runsPrograms) {
      requireGit("reading this repository");
    }
    return programs(new Cancellation())
        .with(Map.of("GIT_DIR", layout.gitDir().toString(), "GIT_WORK_TREE", root().toString()))
        .setting("core.fsmonitor", "false");
  }

  public synchronized Store store() {
    store = store == null ? new Store(this) : store;
    return store;
  }

  public synchronized GitConfig config() {
    config = config == null ? new GitConfig(reader(false)) : config;
    return config;
  }

  /** Makes a folder of edith's in the Git directory, and those above it, unless they exist. */
  public Path createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(folder.resolveSibling(""));
      share(Files.createDirectories(folder));
    }
    return folder;
  }

  /**
   * Under {@code core.sharedRepository}, gives a file the permissions that git has given the
   * objects' folder. Only its owner may change the mode of what another member of the group has
   * made.
   */
  public void share(Path path) throws IOException {
    if (isOn("core.sharedrepository")
        && Files.getOwner(path).getName().equals(System.getProperty("user.name"))) {
      int mode = (Integer) Files.getAttribute(layout.objects(), "unix:mode");
      Files.setAttribute(path, "unix:mode", mode & (Files.isDirectory(path) ? 07777 : 0666));
    }
  }

  /** Whether a boolean setting is set and true. */
  public boolean isOn(String key) {
    return config().isOn(key, false);
  }

  public boolean hasRefsInFiles() {
    return config().get("extensions.refstorage", "files").equals("files")
        && !environment.containsKey("GIT_REFERENCE_BACKEND");
  }

  public boolean isSha256() {
    return config().get("extensions.objectformat", "").equals("sha256");
  }

  /** The number of hexadecimal digits in an object's id. */
  public int idLength() {
    return isSha256() ? 64 : 40;
  }

  public boolean isShallow() {
    return Files.exists(layout.commonDir().resolve("shallow"));
  }

  /** Whether the history of a shallow clone ends at this commit. */
  public boolean isShallowAt(String commit) {
    Path ends = layout.commonDir().resolve("shallow");
    return isShallow() && Io.get("read " + ends, () -> Files.readAllLines(ends)).contains(commit);
  }

  /** Runs git at the top of the work tree. */
  public GitProcess programs(Cancellation cancellation) {
    return new GitProcess(root(), environment, cancellation);
  }

  public RepoPaths layout() {
    return layout;
  }

  public Map<String, String> environment() {
    return environment;
  }

  /** Starts a git, with the arguments between the spaces, that lives until {@link #endSessions}. */
  public GitSession start(GitProcess git, String arguments) {
    GitSession session = new GitSession(git, null, arguments.split(" ", -1));
    onEnd(session::close);
    return session;
  }

  /** Registers what else to clean up then. */
  public void onEnd(Runnable closer) {
    closers.add(closer);
  }

  /** Ends the long-lived gits. */
  public void endSessions() {
    for (Runnable closer; (closer = closers.poll()) != null; ) {
      closer.run();
    }
  }

  @Override
  public void close() {
    endSessions();
  }

  private boolean hasWorkTreeElsewhere() {
    Path named = layout.gitDir().resolve(config().get("core.worktree", root().toString()));
    return layout.gitDir().equals(layout.commonDir())
        && (isOn("core.bare") || !named.normalize().equals(root()));
  }

  private static String stem(String location) {
    String path = "/" + location.toLowerCase(Locale.ROOT).replace(':', '/');
    return path.replaceFirst("/?(\\.git)?/?$", "");
  }
}
