package dev.edith.apply;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.commit.WriteContext;
import dev.edith.process.Execution;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's tests on exactly what a patch would leave, each time in a new working copy.
 *
 * @param repo null for a folder that is no repository
 * @param with paths from the top of the work tree
 */
record Verifier(
    Path root,
    @Nullable Repo repo,
    List<String> with,
    Request request,
    Request.Verification tests,
    WriteContext context) {
  /** A suite takes as long as it takes, and Ctrl-C ends it. */
  private static final Duration NO_LIMIT = Duration.ofDays(365);

  /** One run of the command, with a phrase for its ending, and the watched files it left unread. */
  private record Run(
      Execution execution,
      String ending,
      List<String> output,
      List<TreePath> unread,
      @Nullable TreePath rewritten) {
    /** Whether the shell could not find or start a program. */
    boolean unrunnable() {
      return execution.code() == 126 || execution.code() == 127;
    }
  }

  /** Null if the request asks for no verification. */
  static @Nullable Verifier of(
      Path root, @Nullable Repo repo, Request request, WriteContext context) {
    Request.Verification tests = request.verification();
    if (tests == null) {
      return null;
    }
    List<String> with =
        tests.with().stream().map(path -> fromTop(path, request.folder(), root)).toList();
    tests.sandbox().note(request.environment()).ifPresent(context::warn);
    return new Verifier(root, repo, with, request, tests, context);
  }

  /**
   * Throws unless the patch passes.
   *
   * @param base the commit that the changes were made to: empty on an unborn branch, and null for
   *     the work tree
   * @param before the net changes of the patches before this one that are not in {@code base}
   * @param after likewise, with this patch
   */
  void require(
      String name, @Nullable String base, List<FileChange> before, List<FileChange> after) {
    List<FileChange> own =
        FileChange.net(Stream.concat(before.stream().map(FileChange::inverse), after.stream()));
    Setup setup = Setup.plain(tests.command(), tests.timeout(), request.folder());
    var patch =
        new Proof.Candidate(
            name, root, own, setup, tests.sandbox(), request.environment(), context);
    tests.proofs().forEach(proof -> proof.screen(patch));
    context.output().accept("verifying " + name + ": " + tests.command());
    Run run = run(base, after, own);
    // The patch may itself have removed a program that the tests need.
    if (run.unrunnable() && run(base, before, List.of()).unrunnable()) {
      throw new Problem(
              Problem.Kind.BLOCKED,
              "cannot verify " + name + ": the command cannot be run, with or without the patch")
          .details(run.output())
          .hint("Check its spelling and your PATH. " + whereItRan(base));
    }
    if (!run.execution().succeeded()) {
      // This is how new tests that load the user's own tree show.
      boolean suspect = !tests.proofs().isEmpty() && !run.unread().isEmpty();
      throw patch
          .refusal("failed verification: the command " + run.ending())
          .details(run.output())
          .details(suspect ? List.of(ReadWatch.warning(run.unread())) : List.of())
          .hint(whereItRan(base));
    }
    if (run.rewritten() != null) {
      throw patch
          .refusal("failed verification: the command rewrote " + run.rewritten())
          .inFile(run.rewritten().toString())
          .hint(
              "What passed is not what would be committed. Put that change into the patch, or use a command that only checks.");
    }
    if (!run.unread().isEmpty()) {
      context.warn(name + ": " + ReadWatch.warning(run.unread()));
    }
    if (!tests.proofs().isEmpty()) {
      try (RunFolder runFolder = RunFolder.open(null, request.environment(), false)) {
        IntFunction<WorkingCopy> empty =
            worker ->
                new WorkingCopy(runFolder, request.environment(), context.cancellation(), worker);
        Function<List<FileChange>, WorkingCopy> filled =
            changes -> {
              WorkingCopy copy = empty.apply(1);
              fill(copy, base, before);
              put(copy, changes);
              return copy;
            };
        var passed = new Proof.Passed(run.execution().duration(), run.unread(), filled, empty);
        tests.proofs().forEach(proof -> proof.check(patch, passed));
      }
    }
  }

  private Run run(@Nullable String base, List<FileChange> changes, List<FileChange> watched) {
    Map<String, String> environment = request.environment();
    Duration limit = Objects.requireNonNullElse(tests.timeout(), NO_LIMIT);
    try (RunFolder runFolder = RunFolder.open(null, environment, false);
        WorkingCopy copy = new WorkingCopy(runFolder, environment, context.cancellation(), 1)) {
      Map<TreePath, @Nullable Entry> patched = fill(copy, base, changes);
      copy.confine(tests.sandbox());
      ReadWatch reads = new ReadWatch(copy, watched);
      try (Execution run = copy.run(tests.command(), Map.of(), "", limit)) {
        List<TreePath> unread = reads.unread(() -> run.succeeded() && passes(copy, limit));
        String output = run.transcript();
        String denial = copy.denied(output).map(it -> ", as " + Sandbox.explain(it)).orElse("");
        TreePath rewritten = copy.layers().firstUnlike(patched);
        String ending = run.describe("exited with " + run.code(), limit);
        return new Run(run, ending + denial, output.lines().toList(), unread, rewritten);
      }
    }
  }

  /** Returns what the changes have put at each of their paths. */
  private Map<TreePath, @Nullable Entry> fill(
      WorkingCopy copy, @Nullable String base, List<FileChange> changes) {
    // These go first, so that HEAD's version of any tracked file among them wins.
    for (String path : repo == null ? List.of(".") : with) {
      copy.layers().copy(root, path, null);
    }
    if (repo != null && !"".equals(base)) {
      copy.checkout(repo, base, List.of());
    }
    return put(copy, changes);
  }

  private static Map<TreePath, @Nullable Entry> put(WorkingCopy copy, List<FileChange> changes) {
    Tree files = copy.layers().tree();
    // A patch may delete an ignored file, which the copy lacks.
    List<FileChange> due =
        changes.stream().filter(c -> c.after() != null || files.findAny(c.path()) != null).toList();
    Map<TreePath, @Nullable Entry> patched = new HashMap<>();
    copy.layers()
        .keep(draft -> draft.replay(due))
        .changes()
        .forEach(change -> patched.put(change.path(), change.after()));
    return patched;
  }

  private boolean passes(WorkingCopy copy, Duration limit) {
    try (Execution run = copy.run(tests.command(), Map.of(), "", limit)) {
      return run.succeeded();
    }
  }

  private static String whereItRan(@Nullable String base) {
    return "It ran at the top of a copy of "
        + (base == null ? "the work tree" : "HEAD")
        + " plus the patch. Ignored files come along with --with.";
  }

  /** A path starts at the current folder if it exists there, and else at the top. */
  private static String fromTop(String given, Path folder, Path root) {
    Path here = Io.real(folder).resolve(given).normalize();
    Path path =
        here.startsWith(root) && Files.exists(here) ? here : root.resolve(given).normalize();
    if (!path.startsWith(root) || path.equals(root)) {
      throw Problem.usage(
          "--with " + given + " is not inside " + root, "Name a file or folder in the work tree.");
    }
    if (!Files.exists(path)) {
      throw Problem.missing(
          "--with " + given + " does not exist", "It was sought at " + path + ".");
    }
    return root.relativize(path).toString();
  }
}
