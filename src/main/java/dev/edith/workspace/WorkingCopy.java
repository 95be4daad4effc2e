package dev.edith.workspace;

import dev.edith.git.Checkout;
import dev.edith.git.Repo;
import dev.edith.process.Bounds;
import dev.edith.process.Cancellation;
import dev.edith.process.Coprocess;
import dev.edith.process.Execution;
import dev.edith.process.Launcher;
import dev.edith.process.Origin;
import dev.edith.process.Shell;
import dev.edith.process.TimeLimit;
import dev.edith.sandbox.Sandbox;
import dev.edith.text.Io;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A scratch folder with its files, its own TMPDIR, and the commands that run in it. Closing it ends
 * whatever they left running, and removes it.
 */
public final class WorkingCopy implements AutoCloseable {
  /** What a Git hook inherits, and would lead a command's git to the user's repository. */
  private static final List<String> GIT_LOCATIONS =
      ToolCaches.words(
          """
          GIT_DIR GIT_WORK_TREE GIT_IMPLICIT_WORK_TREE GIT_INDEX_FILE GIT_COMMON_DIR
          GIT_OBJECT_DIRECTORY GIT_ALTERNATE_OBJECT_DIRECTORIES GIT_QUARANTINE_PATH
          GIT_SHALLOW_FILE GIT_GRAFT_FILE GIT_NAMESPACE GIT_PREFIX GIT_CONFIG
          GIT_REFERENCE_BACKEND
          """);

  /** Test runners append to the job's summary if they find it, and would for every mutant. */
  private static final List<String> GITHUB_FILES =
      List.of("GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT", "GITHUB_ENV", "GITHUB_PATH", "GITHUB_STATE");

  final DiskBacking backing;
  final Path temporaryFolder;

  /** Holds what build tools would write outside the working copy. */
  final Path outputFolder;

  private final RunFolder runFolder;
  private final Path home;
  private final Map<String, String> environment;
  private final Cancellation cancellation;
  private final Layers layers;
  private final Map<String, String> redirected = new HashMap<>();
  private Layers source;
  private int redirectedAt = -1;
  private Instant lastCommand = Instant.EPOCH;

  private @Nullable Sandbox sandbox;
  private @Nullable Confinement confinement;
  private boolean confined;
  private Bounds bounds = Bounds.NONE;
  private int shellsMade;
  private int scratchFolders;

  /** What its plain commands and its confined ones run in, by whether they are confined. */
  private final Map<Boolean, Shell> shells = new HashMap<>();

  /** An empty working copy. Its commands find {@code worker} in EDITH_WORKER. */
  public WorkingCopy(
      RunFolder runFolder, Map<String, String> inherited, Cancellation cancellation, int worker) {
    this.runFolder = runFolder;
    this.cancellation = cancellation;
    home = runFolder.newFolder();
    temporaryFolder = home.resolve("tmp");
    outputFolder = home.resolve("outputs");
    Path root = home.resolve("work");
    Io.run("make a working copy", () -> Files.createDirectories(root));
    Io.run("make a working copy", () -> Files.createDirectory(temporaryFolder));
    environment = new HashMap<>(inherited);
    GIT_LOCATIONS.forEach(environment::remove);
    environment.remove("OLDPWD");
    environment.put("PWD", root.toString());
    environment.put("TMPDIR", temporaryFolder.toString());
    environment.put("EDITH_WORKER", Integer.toString(worker));
    // The run folder may lie inside the user's repository.
    environment.merge(
        "GIT_CEILING_DIRECTORIES", runFolder.root().toString(), (a, b) -> b + ":" + a);
    backing = new DiskBacking(root, new PythonBytecode(root, environment), cancellation);
    layers = new Layers(backing);
    source = layers;
  }

  /** The folder that commands run in, as a real path. */
  public Path root() {
    return backing.root();
  }

  public Layers layers() {
    return layers;
  }

  /** Fills it from a commit or else the work tree, and gives it a Git directory with history. */
  public void checkout(Repo repo, @Nullable String commit, List<String> paths) {
    Checkout checkout = Checkout.of(repo, commit, RunFolder::isRunFolder);
    layers.checkout(checkout, repo.root(), paths);
    checkout.installGit(root());
  }

  /**
   * From now on, its commands and coprocesses run in this sandbox, with a scratch home and the
   * bounds of a baseline. Where the system cannot confine, they are only bounded. It must have its
   * files by now, and no coprocess running.
   */
  public void confine(Sandbox wanted) {
    confine(wanted, false);
  }

  /** Confines the commands of one test, whose output may be compared. */
  public <T> T confined(Sandbox wanted, Supplier<T> commands) {
    confine(wanted, true);
    try {
      return commands.get();
    } finally {
      confined = false;
      bounds = Bounds.NONE;
    }
  }

  public boolean isConfined() {
    return confined;
  }

  /** Sets what each later command, and each later request to a coprocess, may take. */
  public void setBounds(Bounds bounds) {
    this.bounds = bounds;
  }

  /** The file that the sandbox kept a run from changing, if the run's output names one. */
  public Optional<Path> denied(String output) {
    return active().flatMap(each -> each.access().denied(output, root()));
  }

  /** Runs a command for at most that much wall time. */
  public Execution run(
      String command, Map<String, String> variables, String input, Duration limit) {
    return run(command, variables, input, TimeLimit.wall(limit));
  }

  public Execution run(
      String command, Map<String, String> variables, String input, TimeLimit limit) {
    Shell shell =
        shells.computeIfAbsent(
            confined,
            unused -> new Shell(home.resolve("shell" + ++shellsMade), environment(), origin()));
    layers.noteCommand();
    backing.bytecode().notice(variables);
    Map<String, String> all = environment();
    all.putAll(variables);
    try {
      return shell.run(new Shell.Job(command, root(), all, input, limit, bounds));
    } finally {
      lastCommand = Instant.now();
    }
  }

  /** Accepts the paths that edith itself put here, the folders above them, and the repositories. */
  public Predicate<Path> keptFiles() {
    Set<Path> kept = new HashSet<>();
    layers.keptPaths().forEach(path -> Folders.addWithParents(root().resolve(path), kept));
    layers.onTop().forEach(change -> Folders.addWithParents(change.path().under(root()), kept));
    return path ->
        kept.contains(path) || (path + "/").contains("/.git/") || Confinement.isLinkedPackage(path);
  }

  /** When its latest command ended. */
  public Instant lastCommand() {
    return lastCommand;
  }

  /** Starts a child that outlives {@link #endLeftovers}. The caller closes it. */
  public Coprocess start(List<String> command, Path folder, Map<String, String> wholeEnvironment)
      throws IOException {
    layers.noteCommand();
    backing.bytecode().notice(wholeEnvironment);
    return new Coprocess(command, folder, wholeEnvironment, origin(), () -> bounds);
  }

  /** A new folder that commands do not work in, and that is removed with this copy. */
  public Path newScratchFolder() throws IOException {
    // Names of one length let one worker take over the files of another.
    return Files.createDirectory(home.resolve("runner" + (1000 + scratchFolders++)));
  }

  /** Ends all that its commands left running. */
  public void endLeftovers() {
    shells.values().forEach(Shell::endLeftovers);
  }

  @Override
  public void close() {
    try {
      release();
      shells.values().forEach(Shell::close);
      if (!runFolder.keep) {
        Folders.remove(home);
      }
    } catch (IOException e) {
      // Closing the run folder tries again, and reports it.
    }
  }

  /** Lets confined tools keep their caches in a node_modules that is a link to elsewhere. */
  synchronized void unfoldLinkedModules() {
    Io.run(
        "link the packages of node_modules",
        () -> Confinement.unfoldLinkedModules(root(), layers.keptPaths()));
  }

  /** Makes it a worker's copy of another. */
  void standFor(WorkingCopy original) {
    source = original.layers;
    GITHUB_FILES.forEach(environment::remove);
  }

  /** Undoes what runs have done to the scratch home. */
  void resetHome() throws IOException {
    if (confinement != null) {
      confinement.home().reset();
    }
  }

  /** What its commands inherit. */
  public Map<String, String> environment() {
    if (redirectedAt != source.keptPaths().size()) {
      redirectedAt = source.keptPaths().size();
      Redirects redirects = new Redirects(environment, source.userTree(), root(), outputFolder);
      redirected.putAll(Io.get("keep commands to the working copy", redirects::variables));
    }
    Map<String, String> all = new HashMap<>(environment);
    all.putAll(redirected);
    active().ifPresent(each -> all.putAll(each.variables()));
    if (sandbox != null) {
      Confinement.keepGradleDaemonsIn(home.resolve(confined ? "confined-daemons" : "daemons"), all);
    }

    return all;
  }

  /** Without a checkout, it lies where commands do not see it. */
  Path gitDir() {
    return layers.isCheckout() ? root().resolve(".git") : home.resolve("git");
  }

  private void confine(Sandbox wanted, boolean quiet) {
    if (!wanted.equals(sandbox)) {
      unfoldLinkedModules();
      release();
      List<Path> users = source.userTree().roots();
      confinement =
          Io.get(
                  "make a scratch home",
                  () -> Confinement.of(wanted, home, users, environment, quiet))
              .orElse(null);
      sandbox = wanted;
    }
    confined = confinement != null;
    bounds = wanted.bounds();
  }

  private void release() {
    Optional.ofNullable(shells.remove(true)).ifPresent(Shell::close);
    Optional.ofNullable(confinement).ifPresent(each -> each.launcher().close());
  }

  private Optional<Confinement> active() {
    return Optional.ofNullable(confined ? confinement : null);
  }

  private Origin origin() {
    Launcher launcher = active().map(Confinement::launcher).orElse(Launcher.PLAIN);
    return new Origin(runFolder.mark, launcher, home, cancellation);
  }
}
