package dev.edith.git;

import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * A user's repository with its work tree, seen from a given environment. Opening and reading it
 * write nothing, and several threads may read at once.
 */
public final class Repo implements AutoCloseable {
  private final RepoPaths layout;
  private final Map<String, String> environment;

  /** How git answered when it was asked to find the repository, as for a command of the user's. */
  private final Subprocess.Exit trust;

  private final Queue<Runnable> closers = new ConcurrentLinkedQueue<>();
  private @Nullable GitConfig config;
  private @Nullable GitSession objects;
  private volatile boolean gitWorks;

  Repo(RepoPaths layout, Map<String, String> environment, Subprocess.Exit trust) {
    this.layout = layout;
    this.environment = environment;
    this.trust = trust;
  }

  /** The repository that holds a folder, whatever GIT_DIR and its like say. */
  public static Optional<Repo> find(Path folder, Map<String, String> environment) {
    Map<String, String> plain = new HashMap<>(environment);
    plain.keySet().removeAll(RepoPaths.VARIABLES);
    return RepoPaths.open(folder, plain);
  }

  /** The repository whose top is exactly this folder of the work tree, such as a submodule. */
  public Optional<Repo> nestedAt(Path folder) {
    return Files.exists(folder.resolve(".git"))
        ? find(folder, environment).filter(inner -> inner.root().equals(folder))
        : Optional.empty();
  }

  /** The repository that git would work on in a folder. */
  public static Optional<Repo> meantBy(Path folder, Map<String, String> environment) {
    Map<String, String> given = new HashMap<>(environment);
    RepoPaths.VARIABLES.forEach(name -> given.remove(name, ""));
    if (given.containsKey("GIT_DIR") && !given.containsKey("GIT_WORK_TREE")) {
      Path named = folder.resolve(given.get("GIT_DIR")).normalize();
      if (find(folder, given).filter(near -> near.layout.gitDir().equals(named)).isPresent()) {
        // git would take a subfolder for the top, and see all files as deleted.
        given.remove("GIT_DIR");
      }
    }
    return RepoPaths.open(folder, given);
  }

  /** The top of the work tree, as a real path. */
  public Path root() {
    return layout.root();
  }

  /** The commit that is checked out; empty before the first. */
  public Optional<String> head() {
    String[] known = info("HEAD");
    // A commit that has been lost must not pass for an unborn branch.
    return known.length == 3 ? Optional.of(known[0]) : ref("HEAD");
  }

  /** The branch that HEAD is on, born or not, or {@code HEAD} itself if it is detached. */
  public String headRef() {
    return reader().answer("symbolic-ref", "-q", "HEAD").orElse("HEAD");
  }

  /** The value of the ref of exactly this name, through any symbolic refs. */
  public Optional<String> ref(String name) {
    return name.startsWith("refs/")
        ? reader().answer("show-ref", "--verify", "-s", name)
        : lookUp(name);
  }

  /** The object that a revision names. */
  public Optional<String> lookUp(String revision) {
    Subprocess.Exit exit = reader().run("", "rev-parse", "--verify", "--end-of-options", revision);
    String start = revision.split("[~^]", 2)[0];
    if (exit.code() != 0 && start.matches("\\p{XDigit}+") && info(start)[1].equals("ambiguous")) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "several objects start with that id")
          .details(exit.errorLines())
          .hint("Give more of its digits.");
    }
    return exit.code() == 0 ? Optional.of(exit.text()) : Optional.empty();
  }

  /** The content of an object, whose type is such as {@code blob}. */
  public synchronized byte[] read(String type, String id) {
    String[] header = info(id);
    if (!header[1].equals(type)) {
      throw new Problem(Problem.Kind.BLOCKED, "the repository lacks the " + type + " " + id);
    } else if (Long.parseLong(header[2]) > Limits.FILE_BYTES) {
      throw Limits.tooLarge("the object " + id, Limits.FILE_BYTES);
    }
    GitSession session = Objects.requireNonNull(objects);
    session.ask("contents " + id + "\n", '\n');
    byte[] content = Io.get("read " + id, () -> session.read(Integer.parseInt(header[2])));
    session.ask("", '\n');
    return content;
  }

  /** The id of the commit that a revision names. */
  public String resolve(String revision) {
    Optional<String> commit =
        revision.isBlank() ? Optional.empty() : lookUp(revision + "^{commit}");
    if (commit.isPresent()) {
      return commit.get();
    }
    String hint = "Name a branch, a tag or a commit that 'git log' knows.";
    if (head().isEmpty()) {
      hint = "This branch has no commit yet.";
    } else if (isShallow()) {
      hint = "This clone is shallow; 'git fetch --unshallow' fetches the rest of its history.";
    }
    throw Problem.missing("'" + revision + "' is no commit of " + root(), hint);
  }

  /** The files of a commit, as Git stores them. */
  public CommitTree tree(String commitId) {
    return new ObjectGraph(this).treeOf(commitId);
  }

  /** Whether HEAD, or one of the commits shortly before it, has a file at the path. */
  public boolean everHad(TreePath path) {
    ObjectGraph graph = new ObjectGraph(this);
    // Enough to see any recent refactoring, and few enough to stay quick.
    String recent = reader().answer("rev-list", "-500", "--first-parent", "HEAD", "--").orElse("");
    return recent.lines().anyMatch(commit -> graph.treeOf(commit).entry(path.toString()).exists());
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
      programs(new Cancellation()).require(needs);
      trust.orThrow(Problem.Kind.BLOCKED, "git does not work in " + root());
      gitWorks = true;
    }
  }

  /**
   * Runs git to read. Like any reading of files, that works in a repository of another owner,
   * unless an absent object would be fetched, by programs that the repository names.
   */
  public GitProcess reader() {
    if (!config().keys("remote.", ".promisor").isEmpty()) {
      requireGit("reading this repository");
    }
    return direct();
  }

  public synchronized GitConfig config() {
    config = config == null ? new GitConfig(direct()) : config;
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

  /** Starts a git, with the arguments between the spaces, that lives until {@link #close}. */
  public GitSession start(GitProcess git, String arguments) {
    GitSession session = new GitSession(git, null, arguments.split(" ", -1));
    onEnd(session::close);
    return session;
  }

  /** Registers what else to clean up then. */
  public void onEnd(Runnable closer) {
    closers.add(closer);
  }

  /** Ends the long-lived gits. Reading may go on, and then starts them anew. */
  @Override
  public void close() {
    for (Runnable closer; (closer = closers.poll()) != null; ) {
      closer.run();
    }
  }

  /** An object's id, type and size; or else the name, and why it has none. */
  private synchronized String[] info(String name) {
    if (objects == null || !objects.isAlive()) {
      objects = start(reader(), "cat-file --batch-command");
    }
    return objects.ask("info " + name + "\n", '\n').split(" ", -1);
  }

  /** git asks for no owner where it is told the Git directory. */
  private GitProcess direct() {
    return programs(new Cancellation()).at(layout.gitDir()).setting("core.fsmonitor", "false");
  }

  private static String stem(String location) {
    String path = "/" + location.toLowerCase(Locale.ROOT).replace(':', '/');
    return path.replaceFirst("/?(\\.git)?/?$", "");
  }
}
