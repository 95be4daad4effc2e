package dev.edith.git.commit;

import dev.edith.change.TreePath;
import dev.edith.git.ObjectGraph;
import dev.edith.git.RefMove;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Runs a repository's hooks as {@code git commit --only -m} does. */
final class Hooks {
  private static final List<String> BEFORE =
      List.of("pre-commit", "prepare-commit-msg", "commit-msg");
  private static final String AFTER = "post-commit";
  private static final String REFS = "reference-transaction";

  /** The message as the hooks left it, and the files that they staged anew. */
  record Result(String message, Map<String, @Nullable TreeEntry> restaged) {}

  private final Repo repo;
  private final WriteContext context;
  private final Map<String, Path> installed = new HashMap<>();

  Hooks(Repo repo, WriteContext context) {
    this.repo = repo;
    this.context = context;
    String usual = repo.layout().commonDir().resolve("hooks").toString();
    Path folder = repo.config().expand(repo.config().get("core.hooksPath", usual), repo.root());
    List<String> names = new ArrayList<>(BEFORE);
    names.addAll(List.of(AFTER, REFS));
    for (String name : names) {
      Path hook = folder == null ? null : folder.resolve(name);
      if (hook != null && Files.isExecutable(hook) && Files.isRegularFile(hook)) {
        installed.put(name, hook);
      }
    }
  }

  boolean any() {
    return !installed.isEmpty();
  }

  boolean anyBeforeCommit() {
    return any() && BEFORE.stream().anyMatch(installed::containsKey);
  }

  /** Shows the hooks an index of their own, which holds the proposed tree and nothing else. */
  Result beforeCommit(CommitDraft draft, ObjectGraph graph) throws IOException {
    Path indexFile = TransactionDir.of(repo).resolve("hook-index");
    Index index = Index.of(repo);
    Map<String, @Nullable TreeEntry> wanted = graph.difference("", draft.tree());
    index.resetTo(wanted);
    index.writeTo(indexFile);
    Map<String, String> variables = variables(draft, indexFile);
    require("pre-commit", List.of(), "", variables);
    Path message = TransactionDir.of(repo).resolve("COMMIT_EDITMSG");
    Files.write(message, Utf8.encode(draft.message()));
    require("prepare-commit-msg", List.of(message.toString(), "message"), "", variables);
    require("commit-msg", List.of(message.toString()), "", variables);
    String text = Messages.tidy(Utf8.decode(Files.readAllBytes(message)));
    if (text.isEmpty()) {
      throw new Problem(Problem.Kind.HOOK, "a hook left the commit message empty");
    }
    Index after = Index.read(repo, indexFile);
    Map<String, @Nullable TreeEntry> restaged = new TreeMap<>();
    for (String path : after.pathsUnlike(wanted)) {
      restaged.put(TreePath.of(path).toString(), after.treeEntry(path));
    }
    return new Result(text, restaged);
  }

  /** The hook may forbid the moves while their state is {@code prepared}. */
  void onRefs(String state, List<RefMove> moves) {
    if (!installed.containsKey(REFS) || moves.isEmpty()) {
      return;
    }
    StringBuilder input = new StringBuilder();
    for (RefMove move : moves) {
      String ids = move.fromOrZeros() + " " + move.to() + " ";
      input.append(move.isTag() || move.name().equals("HEAD") ? "" : ids + "HEAD\n");
      input.append(ids).append(move.name()).append('\n');
    }
    if (state.equals("prepared")) {
      require(REFS, List.of(state), input.toString(), Map.of());
    } else {
      inform(REFS, List.of(state), input.toString(), Map.of());
    }
  }

  void afterCommit(CommitDraft draft) {
    inform(AFTER, List.of(), "", variables(draft, repo.layout().index()));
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
  private void inform(
      String name, List<String> arguments, String input, Map<String, String> variables) {
    try {
      require(name, arguments, input, variables);
    } catch (Problem problem) {
      problem.details().forEach(context.output());
      if (problem.kind() != Problem.Kind.INTERRUPTED) {
        context.warn(problem.getMessage());
      }
    }
  }

  private void require(
      String name, List<String> arguments, String input, Map<String, String> variables) {
    Path hook = installed.get(name);
    if (hook == null) {
      return;
    }
    List<String> command = new ArrayList<>(List.of(hook.toString()));
    command.addAll(arguments);
    Subprocess.Exit exit =
        repo.programs(context.cancellation())
            .shell("exec \"$@\" >&2", command, Utf8.encode(input), variables);
    exit.orThrow(Problem.Kind.HOOK, "the " + name + " hook exited with " + exit.code());
    exit.errorLines().forEach(context.output());
  }
}
