package dev.edith.git.commit;

import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.GitConfig;
import dev.edith.git.GitProcess;
import dev.edith.git.NewCommit;
import dev.edith.git.RepoSnapshot;
import dev.edith.process.Subprocess;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Has git run a repository's hooks, as {@code git commit --only -m} does. */
final class GitHooks {
  /** What the hooks leave of a commit. */
  record Left(CommitTree tree, String message) {}

  static final String REFS = "reference-transaction";

  private static final List<String> BEFORE =
      List.of("pre-commit", "prepare-commit-msg", "commit-msg");
  private static final List<String> OTHERS =
      List.of(REFS, "post-index-change", "post-commit", "pre-push");

  /** What stands before the path of a script that a shell runs. */
  private static final String RUNS =
      "(?m)(^|[;&|(]|\\b(exec|source|if|then|\\w*sh|python3?|node|perl|ruby)\\s|(^|\\s)[.!]\\s)\\s*[\"']?([^\\s=]*/)?";

  private final RepoSnapshot base;
  private final WriteContext context;
  private final Set<String> installed = new HashSet<>();

  /** The text of the hooks, and the real files and folders that they consist of. */
  private final StringBuilder scripts = new StringBuilder();

  private final Set<Path> guarded = new HashSet<>();

  GitHooks(RepoSnapshot base, WriteContext context) {
    this.base = base;
    this.context = context;
    GitConfig config = base.repo.config();
    List<String> commands = config.keys("hook.", ".command");
    commands.forEach(key -> scripts.append(config.get(key, "") + "\n"));
    try {
      Path named =
          config.path("core.hookspath").orElse(base.repo.layout().commonDir().resolve("hooks"));
      Path folder = Io.real(named);
      // Husky's generated hooks lie in a folder named _, and call those in the folder above.
      Path home = folder.endsWith("_") ? folder.resolveSibling("") : folder;
      for (String event : Stream.concat(BEFORE.stream(), OTHERS.stream()).toList()) {
        Path hook = folder.resolve(event);
        guarded.add(Io.real(hook));
        if (Files.isRegularFile(hook) && Files.isExecutable(hook)) {
          scripts.append(Utf8.decode(Files.readAllBytes(hook)) + "\n");
          guarded.add(base.repo.root().startsWith(home) ? hook : home);
        }
        if (Files.isExecutable(hook) || !commands.isEmpty()) {
          installed.add(event);
        }
      }
      guarded.add(named.normalize().resolve(BEFORE.get(0)));
    } catch (IOException e) {
      throw Problem.io("read the hooks", e);
    }
  }

  boolean has(String event) {
    return installed.contains(event);
  }

  boolean anyBeforeCommit() {
    return BEFORE.stream().anyMatch(this::has);
  }

  /** Whether any hook expects to see each commit by itself. */
  boolean any() {
    return installed.size() > (has("pre-push") ? 1 : 0);
  }

  /** Refuses a change to a hook, to what lies beside the hooks, or to a script that one runs. */
  void requireUntouched(TreePath path) {
    Path file = path.under(base.repo.root());
    String run = RUNS + Pattern.quote(path.toString()) + "(?![\\w./-])";
    if (guarded.stream().anyMatch(own -> file.startsWith(own) || own.startsWith(file))
        || (scripts.indexOf(path.toString()) >= 0
            && Pattern.compile(run).matcher(scripts).find())) {
      throw Problem.refused(path, " belongs to the hooks that are about to judge this patch")
          .hint("Apply it with --no-commit, review it, and commit it yourself.");
    }
  }

  /** Shows the hooks an index of their own, which holds the proposed tree and nothing else. */
  Left beforeCommit(NewCommit commit) throws IOException {
    GitProcess git = forCommit(TransactionDir.onIndexCopy(base, "hook-index"), commit);
    git.ask("read-tree", "--reset", "-i", commit.tree().id());
    git.run("", "update-index", "-q", "--ignore-submodules", "--refresh");
    require(git, "pre-commit");
    // Some hooks ignore their argument, and read COMMIT_EDITMSG where git keeps it. It may hold the
    // only copy of a message that the user wrote for a commit that failed.
    Path file = base.repo.layout().gitDir().resolve("COMMIT_EDITMSG");
    byte[] earlier = Files.exists(file) ? Files.readAllBytes(file) : null;
    try {
      replace(file, Utf8.encode(commit.message()));
      require(git, "prepare-commit-msg", file.toString(), "message");
      require(git, "commit-msg", file.toString());
      String message = Utf8.decode(Files.readAllBytes(file));
      return new Left(new CommitTree(base.graph, git.ask("write-tree")), message);
    } finally {
      if (earlier != null) {
        replace(file, earlier);
      }
    }
  }

  /** This hook comes too late to change the outcome. */
  void afterCommit(NewCommit commit) {
    try {
      Map<String, String> index = Map.of("GIT_INDEX_FILE", base.repo.layout().index().toString());
      require(forCommit(base.git.with(index), commit), "post-commit");
    } catch (Problem problem) {
      problem.details().forEach(context.output());
      if (problem.kind() != Problem.Kind.INTERRUPTED) {
        context.warn(problem.getMessage());
      }
    }
  }

  private void replace(Path file, byte[] content) throws IOException {
    Path prepared = Files.write(TransactionDir.of(base.repo).resolve("message"), content);
    base.repo.share(prepared);
    Files.move(prepared, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static GitProcess forCommit(GitProcess git, NewCommit commit) {
    return git.with(commit.author().variables("AUTHOR")).with(Map.of("GIT_EDITOR", ":"));
  }

  private void require(GitProcess git, String event, String... arguments) {
    if (has(event)) {
      Stream<String> command = Stream.of("hook", "run", "--ignore-missing", event, "--");
      Subprocess.Exit exit =
          git.run("", Stream.concat(command, Stream.of(arguments)).toArray(String[]::new));
      exit.orThrow(Problem.Kind.HOOK, "the " + event + " hook exited with " + exit.code());
      exit.errorLines().forEach(context.output());
    }
  }
}
