package dev.edith.workspace;

import dev.edith.git.Repo;
import dev.edith.git.checkout.Checkout;
import dev.edith.process.Cancellation;
import dev.edith.process.Coprocess;
import dev.edith.process.Execution;
import dev.edith.process.Job;
import dev.edith.process.Shell;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A scratch folder with its files, its own TMPDIR, and the commands that run in it. Closing it ends
 * whatever they left running, and removes it.
 */
public final class WorkingCopy implements AutoCloseable {
  /** What a Git hook inherits, and would lead a command's git to the user's repository. */
  private static final List<String> GIT_LOCATIONS =
      List.of(
          "GIT_DIR",
          "GIT_WORK_TREE",
          "GIT_IMPLICIT_WORK_TREE",
          "GIT_INDEX_FILE",
          "GIT_COMMON_DIR",
          "GIT_OBJECT_DIRECTORY",
          "GIT_ALTERNATE_OBJECT_DIRECTORIES",
          "GIT_QUARANTINE_PATH",
          "GIT_SHALLOW_FILE",
          "GIT_GRAFT_FILE",
          "GIT_NAMESPACE",
          "GIT_PREFIX",
          "GIT_CONFIG");

  /**
   * Test runners append to the job's summary when they find it, and would do so for every mutant.
   */
  private static final List<String> GITHUB_FILES =
      List.of("GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT", "GITHUB_ENV", "GITHUB_PATH", "GITHUB_STATE");

  private final RunFolder runFolder;
  private final Path home;
  private final Map<String, String> environment;
  private final Cancellation cancellation;
  private final DiskBacking backing;
  private final Layers layers;
  private final Map<String, String> redirected = new HashMap<>();
  private final Map<String, String> inherited;
  private Layers source;
  private int redirectedAt = -1;
  private Instant lastCommand = Instant.EPOCH;
  private Path gitDir;
  private boolean freshCheckout;
  private @Nullable Shell shell;

  /** An empty working copy. Its commands find {@code worker} in EDITH_WORKER. */
  public WorkingCopy(
      RunFolder runFolder, Map<String, String> inherited, Cancellation cancellation, int worker) {
    this.runFolder = runFolder;
    this.cancellation = cancellation;
    home = runFolder.newFolder();
    Path root = home.resolve("work");
    // Without a checkout, it lies where commands do not see it.
    gitDir = home.resolve("git");
    try {
      Files.createDirectories(root);
      Files.createDirectory(temporaryFolder());
    } catch (IOException e) {
      throw Problem.io("make a working copy", e);
    }
    environment = new HashMap<>(inherited);
    GIT_LOCATIONS.forEach(environment::remove);
    environment.remove("OLDPWD");
    environment.put("PWD", root.toString());
    environment.put("TMPDIR", temporaryFolder().toString());
    environment.put("EDITH_WORKER", Integer.toString(worker));
    // The run folder may lie inside the user's repository.
    environment.merge(
        "GIT_CEILING_DIRECTORIES", runFolder.root().toString(), (a, b) -> b + ":" + a);
    backing = new DiskBacking(root, new PythonBytecode(root, environment), cancellation);
    layers = new Layers(backing);
    source = layers;
    this.inherited = inherited;
  }

  /** The folder that commands run in, as a real path. */
  public Path root() {
    return backing.root();
  }

  public Layers layers() {
    return layers;
  }

  /**
   * Fills it from a repository, and gives it a Git directory with that history.
   *
   * @param commit null for the work tree
   * @param paths that limit it; none means all
   */
  public void checkout(Repo repo, @Nullable String commit, List<String> paths) {
    try (Checkout checkout = Checkout.of(repo, commit, RunFolder::isRunFolder)) {
      layers.checkout(checkout, repo.root(), paths);
      checkout.installGit(root());
    }
    gitDir = root().resolve(".git");
    freshCheckout = true;
  }

  public Execution run(
      String command, Map<String, String> variables, String input, Duration limit) {
    redirect();
    if (shell == null) {
      shell = new Shell(home.resolve("shell"), environment, cancellation);
    }
    layers.noteCommand();
    backing.bytecode().notice(variables);
    Map<String, String> all = new HashMap<>(redirected);
    all.putAll(variables);
    try {
      return shell.run(new Job(command, root(), all, input, limit));
    } finally {
      lastCommand = Instant.now();
    }
  }

  /** Accepts the paths that edith itself put here, the folders above them, and the repositories. */
  public Predicate<Path> keptFiles() {
    Set<Path> kept = new HashSet<>();
    for (Path path : layers.keptPaths()) {
      Path each = root().resolve(path);
      while (each != null && kept.add(each)) {
        each = each.getParent();
      }
    }
    return path -> kept.contains(path) || (path + "/").contains("/.git/");
  }

  /** When its latest command ended. */
  public Instant lastCommand() {
    return lastCommand;
  }

  /** Starts a child that outlives {@link #endLeftovers}. The caller closes it. */
  public Coprocess start(List<String> command, Path folder, Map<String, String> wholeEnvironment)
      throws IOException {
    Map<String, String> unmarked = new HashMap<>(wholeEnvironment);
    if (shell != null) {
      unmarked.remove(shell.mark());
    }
    layers.noteCommand();
    backing.bytecode().notice(unmarked);
    return new Coprocess(command, folder, unmarked, cancellation);
  }

  /** A new folder that commands do not work in, and that is removed with this copy. */
  public Path newScratchFolder() throws IOException {
    return Files.createTempDirectory(home, "runner");
  }

  /** Ends all that its commands left running. */
  public void endLeftovers() {
    if (shell != null) {
      shell.endLeftovers();
    }
  }

  @Override
  public void close() {
    try {
      if (shell != null) {
        shell.close();
      }
      if (!runFolder.isKept()) {
        Folders.remove(home);
      }
    } catch (IOException e) {
      // Closing the run folder tries again, and reports it.
    }
  }

  /** Makes it a worker's copy of another. */
  void standFor(WorkingCopy original) {
    source = original.layers;
    GITHUB_FILES.forEach(environment::remove);
  }

  /** Holds what build tools would write outside the working copy. */
  Path outputFolder() {
    return home.resolve("outputs");
  }

  Path temporaryFolder() {
    return home.resolve("tmp");
  }

  DiskBacking backing() {
    return backing;
  }

  /** What its commands inherit, which the caller must not alter. */
  public Map<String, String> environment() {
    redirect();
    return environment;
  }

  /** Whether a checkout came since the last call. Its HEAD may hold files that it left out. */
  boolean takeFreshCheckout() {
    boolean fresh = freshCheckout;
    freshCheckout = false;
    return fresh;
  }

  Path gitDir() {
    return gitDir;
  }

  private void redirect() {
    if (redirectedAt != source.keptPaths().size()) {
      redirectedAt = source.keptPaths().size();
      try {
        redirected.putAll(
            new Redirects(inherited, source.userTree(), root(), outputFolder()).variables());
      } catch (IOException e) {
        throw Problem.io("keep commands to the working copy", e);
      }
      environment.putAll(redirected);
    }
  }
}
