package dev.edith.git.commit;

import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.ObjectGraph;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.index.Index;
import dev.edith.git.transaction.TransactionDir;
import dev.edith.git.transaction.WriteContext;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Runs a repository's hooks as {@code git commit --only -m} does. */
public final class Hooks {
  private static final List<String> BEFORE =
      List.of("pre-commit", "prepare-commit-msg", "commit-msg");
  private static final String AFTER = "post-commit";
  private static final String REFS = "reference-transaction";

  /** The message and the files after the hooks have had their say. */
  record Verdict(String message, Map<String, @Nullable TreeEntry> restaged) {}

  private final Repo repo;
  private final WriteContext supervision;
  private final Map<String, Path> installed = new HashMap<>();

  Hooks(Repo repo, WriteContext supervision) {
    this.repo = repo;
    this.supervision = supervision;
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
  Verdict beforeCommit(CommitDraft proposal, ObjectGraph graph) throws IOException {
    Path indexFile = TransactionDir.of(repo).resolve("hook-index");
    Index index = Index.of(repo);
    Map<String, @Nullable TreeEntry> wanted = graph.difference("", proposal.tree());
    for (Map.Entry<String, @Nullable TreeEntry> edit : difference(index, wanted).entrySet()) {
      index.set(edit.getKey(), edit.getValue(), null);
    }
    index.writeTo(indexFile);
    Map<String, String> variables = variables(proposal, indexFile);
    require("pre-commit", List.of(), "", variables);
    Path message = TransactionDir.of(repo).resolve("COMMIT_EDITMSG");
    Files.write(message, Utf8.encode(proposal.message()));
    require("prepare-commit-msg", List.of(message.toString(), "message"), "", variables);
    require("commit-msg", List.of(message.toString()), "", variables);
    String text = Messages.tidy(Utf8.decode(Files.readAllBytes(message)));
    if (text.isEmpty()) {
      throw new Problem(Problem.Kind.HOOK, "a hook left the commit message empty");
    }
    Index after = Index.read(repo, indexFile);
    Map<String, @Nullable TreeEntry> restaged = new TreeMap<>();
    for (String path : difference(after, wanted).keySet()) {
      restaged.put(TreePath.of(path).toString(), after.item(path));
    }
    return new Verdict(text, restaged);
  }

  /** The hook may forbid the moves while their state is {@code prepared}. */
  public void onRefs(String state, List<RefMove> moves) {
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

  void afterCommit(CommitDraft proposal) {
    inform(AFTER, List.of(), "", variables(proposal, repo.layout().index()));
  }

  /** The edits that would make the index hold exactly these files. */
  private static Map<String, @Nullable TreeEntry> difference(
      Index index, Map<String, @Nullable TreeEntry> wanted) {
    Map<String, TreeEntry> present = index.items();
    Set<String> paths = new TreeSet<>(present.keySet());
    paths.addAll(wanted.keySet());
    Map<String, @Nullable TreeEntry> edits = new TreeMap<>();
    for (String path : paths) {
      if (!Objects.equals(present.get(path), wanted.get(path)) && !index.isInSparseFolder(path)) {
        edits.put(path, wanted.get(path));
      }
    }
    return edits;
  }

  private static Map<String, String> variables(CommitDraft proposal, Path index) {
    return Map.of(
        "GIT_INDEX_FILE", index.toString(),
        "GIT_EDITOR", ":",
        "GIT_AUTHOR_NAME", proposal.author().who().name(),
        "GIT_AUTHOR_EMAIL", proposal.author().who().email(),
        "GIT_AUTHOR_DATE", "@" + proposal.author().when());
  }

  /** For a hook that comes too late to change the outcome. */
  private void inform(
      String name, List<String> arguments, String input, Map<String, String> variables) {
    try {
      require(name, arguments, input, variables);
    } catch (Problem problem) {
      problem.details().forEach(supervision.output());
      if (problem.kind() != Problem.Kind.INTERRUPTED) {
        supervision.warn(problem.getMessage());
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
    GitProcess.Exit exit =
        repo.programs(supervision.cancellation())
            .shell("exec \"$@\" >&2", command, Utf8.encode(input), variables);
    if (exit.code() != 0) {
      throw new Problem(Problem.Kind.HOOK, "the " + name + " hook exited with " + exit.code())
          .details(exit.complaint());
    }
    exit.complaint().forEach(supervision.output());
  }
}
