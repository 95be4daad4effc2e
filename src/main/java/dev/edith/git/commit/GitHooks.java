package dev.edith.git.commit;

import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.index.Index;
import dev.edith.git.transaction.TransactionDir;
import dev.edith.git.transaction.WriteContext;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Runs a repository's hooks as {@code git commit --only -m} does. */
final class GitHooks {
  private static final List<String> BEFORE =
      List.of("pre-commit", "prepare-commit-msg", "commit-msg");
  private static final String AFTER = "post-commit";
  private static final String INDEX = "post-index-change";
  private static final String REFS = "reference-transaction";
  private static final int NONE_LISTED = 1;
  private static final int BAD_USAGE = 129;

  /** The message as the hooks left it, and the files that they staged anew. */
  record Result(String message, Map<String, @Nullable TreeEntry> restaged) {}

  private final Repo repo;
  private final WriteContext context;
  private final GitProcess programs;

  /** The events that have a hook, each with the command line that runs it. */
  private final Map<String, List<String>> installed = new HashMap<>();

  GitHooks(Repo repo, GitProcess programs, WriteContext context) {
    this.repo = repo;
    this.programs = programs;
    this.context = context;
    Set<String> configured = repo.config().keys("hook.");
    Path folder = folder(repo);
    List<String> events = new ArrayList<>(BEFORE);
    events.addAll(List.of(AFTER, INDEX, REFS));
    for (String event : events) {
      if (!configured.isEmpty() && isListedByGit(event, configured.iterator().next())) {
        installed.put(event, List.of("git", "hook", "run", event, "--"));
      } else if (folder != null && isHook(folder.resolve(event))) {
        installed.put(event, List.of(folder.resolve(event).toString()));
      }
    }
  }

  static @Nullable Path folder(Repo repo) {
    String key = "core.hooksPath";
    // git takes an empty path for the root of the file system, where there are no hooks.
    return repo.config().get(key, "unset").isEmpty()
        ? null
        : repo.path(key, repo.layout().commonDir().resolve("hooks"));
  }

  static boolean isHook(Path file) {
    return Files.isExecutable(file) && Files.isRegularFile(file);
  }

  /** A git that lacks {@code git hook list} also ignores the hooks in the configuration. */
  private boolean isListedByGit(String event, String setting) {
    Subprocess.Exit exit = programs.git(setting, GitProcess.NO_INPUT, "hook", "list", event);
    if (exit.code() != NONE_LISTED && exit.code() != BAD_USAGE) {
      exit.orThrow(Problem.Kind.BLOCKED, "git hook list failed on " + setting);
    }
    return exit.code() == 0;
  }

  boolean any() {
    return !installed.isEmpty();
  }

  boolean anyBeforeCommit() {
    return any() && BEFORE.stream().anyMatch(installed::containsKey);
  }

  boolean watchRefs() {
    return installed.containsKey(REFS);
  }

  /** Shows the hooks an index of their own, which holds the proposed tree and nothing else. */
  Result beforeCommit(CommitDraft draft, ObjectGraph graph) throws IOException {
    Path indexFile = TransactionDir.of(repo).resolve("hook-index");
    Index index = Index.of(repo);
    Map<String, @Nullable TreeEntry> wanted = graph.difference("", draft.tree());
    index.resetTo(wanted);
    index.writeTo(indexFile);
    Map<String, String> variables = variables(draft, indexFile);
    require("pre-commit", List.of(), variables);
    String text = editMessage(draft.message(), variables);
    Index after = Index.read(repo, indexFile);
    Map<String, @Nullable TreeEntry> restaged = new TreeMap<>();
    for (String path : after.pathsUnlike(wanted)) {
      restaged.put(TreePath.of(path).toString(), after.treeEntry(path));
    }
    return new Result(text, restaged);
  }

  /** Some hooks ignore their argument, and read COMMIT_EDITMSG where git keeps it. */
  private String editMessage(String message, Map<String, String> variables) throws IOException {
    Path file = repo.layout().gitDir().resolve("COMMIT_EDITMSG");
    // It may hold the only copy of a message that the user wrote for a commit that failed.
    byte[] earlier = Files.exists(file) ? Files.readAllBytes(file) : null;
    try {
      replace(file, Utf8.encode(message));
      require("prepare-commit-msg", List.of(file.toString(), "message"), variables);
      require("commit-msg", List.of(file.toString()), variables);
      return Utf8.decode(Files.readAllBytes(file));
    } finally {
      if (earlier != null) {
        replace(file, earlier);
      }
    }
  }

  private void replace(Path file, byte[] content) throws IOException {
    Path prepared = Files.write(TransactionDir.of(repo).resolve("message"), content);
    repo.files().share(prepared);
    Files.move(prepared, file, StandardCopyOption.ATOMIC_MOVE);
  }

  void afterIndexChange() {
    inform(INDEX, List.of("0", "0"), Map.of());
  }

  void afterCommit(CommitDraft draft) {
    inform(AFTER, List.of(), variables(draft, repo.layout().index()));
  }

  private static Map<String, String> variables(CommitDraft draft, Path index) {
    return Map.of(
        "GIT_INDEX_FILE", index.toString(),
        "GIT_EDITOR", ":",
        "GIT_AUTHOR_NAME", draft.author().who().name(),
        "GIT_AUTHOR_EMAIL", draft.author().who().email(),
        "GIT_AUTHOR_DATE", "@" + draft.author().when());
  }

  /** For a hook that comes too late to change the outcome. */
  private void inform(String name, List<String> arguments, Map<String, String> variables) {
    try {
      require(name, arguments, variables);
    } catch (Problem problem) {
      problem.details().forEach(context.output());
      if (problem.kind() != Problem.Kind.INTERRUPTED) {
        context.warn(problem.getMessage());
      }
    }
  }

  private void require(String name, List<String> arguments, Map<String, String> variables) {
    List<String> hook = installed.get(name);
    if (hook == null) {
      return;
    }
    List<String> command = new ArrayList<>(hook);
    command.addAll(arguments);
    Subprocess.Exit exit =
        programs.shell("exec \"$@\" >&2", command, GitProcess.NO_INPUT, variables);
    exit.orThrow(Problem.Kind.HOOK, "the " + name + " hook exited with " + exit.code());
    exit.errorLines().forEach(context.output());
  }
}
