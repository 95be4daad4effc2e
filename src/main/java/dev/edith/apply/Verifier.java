package dev.edith.apply;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.transaction.Overlay;
import dev.edith.git.transaction.WriteContext;
import dev.edith.process.Execution;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Durations;
import dev.edith.text.Problem;
import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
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
    String command,
    List<String> with,
    Request request,
    WriteContext context) {
  /** A suite takes as long as it takes, and Ctrl-C ends it. */
  private static final Duration NO_LIMIT = Duration.ofDays(365);

  /**
   * One run of the command.
   *
   * @param ending how it ended, as a phrase
   * @param unrunnable whether the shell could not find or start a program
   * @param unread the watched files that it did not read
   */
  private record Run(
      boolean passed,
      boolean unrunnable,
      String ending,
      List<String> output,
      List<TreePath> unread,
      @Nullable TreePath rewritten) {}

  /** Null if the request asks for no verification. */
  static @Nullable Verifier of(
      Path root, @Nullable Repo repo, Request request, WriteContext context) {
    String command = request.gate().command();
    if (command == null) {
      return null;
    }
    List<String> with =
        request.gate().with().stream().map(path -> fromTop(path, request.folder(), root)).toList();
    request.gate().sandbox().note(request.environment()).ifPresent(context::warn);
    return new Verifier(root, repo, command, with, request, context);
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
    List<FileChange> own = new ArrayList<>(after);
    own.removeAll(new HashSet<>(before));
    boolean proving = !request.gate().tests().isEmpty();
    if (proving) {
      requireRed(name, base, before, after, own);
    }
    context.output().accept("verifying " + name + ": " + command);
    Run run = run(base, after, own);
    // The patch may itself have removed a program that the tests need.
    if (run.unrunnable() && run(base, before, List.of()).unrunnable()) {
      throw new Problem(
              Problem.Kind.BLOCKED,
              "cannot verify " + name + ": the command cannot be run, with or without the patch")
          .details(run.output())
          .hint("Check its spelling and your PATH. " + whereItRan(base));
    }
    if (!run.passed()) {
      // After a red run, this is how tests that load the user's own tree show.
      boolean suspect = proving && !run.unread().isEmpty();
      throw new Problem(
              Problem.Kind.VERIFICATION, name + " failed verification: the command " + run.ending())
          .details(run.output())
          .details(suspect ? List.of(ReadWatch.warning(run.unread())) : List.of())
          .hint(whereItRan(base));
    }
    if (run.rewritten() != null) {
      throw new Problem(
              Problem.Kind.VERIFICATION,
              name + " failed verification: the command rewrote " + run.rewritten())
          .inFile(run.rewritten().toString())
          .hint(
              "What passed is not what would be committed. Put that change into the patch, or use a command that only checks.");
    }
    if (!run.unread().isEmpty()) {
      context.warn(name + ": " + ReadWatch.warning(run.unread()));
    }
  }

  /** The command must fail when the patch's tests are in, and the rest of it is not. */
  private void requireRed(
      String name,
      @Nullable String base,
      List<FileChange> before,
      List<FileChange> after,
      List<FileChange> own) {
    PathGlobs tests = request.gate().tests();
    Predicate<FileChange> isTest = change -> tests.covering(change.path(), root).isPresent();
    if (own.stream().noneMatch(isTest)) {
      throw unproved(name, "it changes no file that matches " + tests)
          .hint("Add a test that fails without the change.");
    }
    if (own.stream().allMatch(isTest)) {
      throw unproved(
              name,
              "all its files match "
                  + tests
                  + ", so nothing could turn the tests from red to green")
          .hint("Narrow the glob, or apply a patch of tests alone without --prove.");
    }
    context
        .output()
        .accept("verifying that the tests of " + name + " fail without the rest: " + command);
    List<FileChange> red =
        Stream.concat(before.stream().filter(isTest.negate()), after.stream().filter(isTest))
            .toList();
    Run run = run(base, red, List.of());
    if (run.passed()) {
      throw unproved(name, "the command passes with its tests alone, without the rest of the patch")
          .details(run.output())
          .hint("Write a test that fails without the change, and check that the command runs it.");
    }
    if (run.unrunnable()) {
      context.warn(
          name
              + ": with its tests alone the command "
              + run.ending()
              + ", so a program was missing, and no test may have run");
    }
  }

  private Run run(@Nullable String base, List<FileChange> changes, List<FileChange> watched) {
    Map<String, String> environment = request.environment();
    Duration limit = Objects.requireNonNullElse(request.gate().timeout(), NO_LIMIT);
    try (RunFolder runFolder = RunFolder.open(null, environment, false);
        WorkingCopy copy = new WorkingCopy(runFolder, environment, context.cancellation(), 1)) {
      Map<TreePath, @Nullable Entry> patched = fill(copy, base, changes);
      copy.confine(request.gate().sandbox());
      ReadWatch reads = new ReadWatch(copy, watched);
      try (Execution run = copy.run(command, Map.of(), "", limit)) {
        List<TreePath> unread = reads.unread(() -> run.succeeded() && passes(copy, limit));
        return new Run(
            run.succeeded(),
            run.ending() == Execution.Ending.EXITED && (run.code() == 126 || run.code() == 127),
            ending(run, limit)
                + copy.denied(run.transcript())
                    .map(path -> ", as " + Sandbox.explain(path))
                    .orElse(""),
            run.transcript().lines().toList(),
            unread,
            copy.layers().firstUnlike(patched));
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
    Tree files = copy.layers().tree();
    // A patch may delete an ignored file, which the copy lacks.
    List<FileChange> due =
        changes.stream().filter(c -> c.after() != null || files.findAny(c.path()) != null).toList();
    Map<TreePath, @Nullable Entry> patched = new HashMap<>();
    copy.layers()
        .keep(draft -> Overlay.replay(due, draft))
        .changes()
        .forEach(change -> patched.put(change.path(), change.after()));
    return patched;
  }

  private boolean passes(WorkingCopy copy, Duration limit) {
    try (Execution run = copy.run(command, Map.of(), "", limit)) {
      return run.succeeded();
    }
  }

  private static String ending(Execution run, Duration limit) {
    return switch (run.ending()) {
      case EXITED -> "exited with " + run.code();
      case TIMED_OUT -> "timed out after " + Durations.format(limit);
      case FLOODED -> "was stopped: " + Objects.requireNonNull(run.excess()).describe();
    };
  }

  private static String whereItRan(@Nullable String base) {
    return "It ran at the top of a copy of "
        + (base == null ? "the work tree" : "HEAD")
        + " plus the patch. Ignored files come along with --with.";
  }

  private static Problem unproved(String name, String why) {
    return new Problem(Problem.Kind.VERIFICATION, name + " proves nothing: " + why);
  }

  /** A path starts at the current folder if it exists there, and else at the top. */
  private static String fromTop(String given, Path folder, Path root) {
    try {
      Path here = folder.toRealPath().resolve(given).normalize();
      Path path =
          here.startsWith(root) && Files.exists(here) ? here : root.resolve(given).normalize();
      if (!path.startsWith(root) || path.equals(root)) {
        throw new Problem(Problem.Kind.USAGE, "--with " + given + " is not inside " + root)
            .hint("Name a file or folder in the work tree.");
      }
      if (!Files.exists(path)) {
        throw new Problem(Problem.Kind.MISSING_INPUT, "--with " + given + " does not exist")
            .hint("It was sought at " + path + ".");
      }
      return root.relativize(path).toString();
    } catch (IOException e) {
      throw Problem.io("find " + given, e);
    }
  }
}
