package dev.edith.apply;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.transaction.WriteContext;
import dev.edith.process.Execution;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.Sandbox;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's tests on exactly what a plan would commit, in a scratch working copy.
 *
 * @param with paths from the top of the work tree
 */
record Verifier(
    Repo repo,
    String command,
    List<String> with,
    Map<String, String> environment,
    WriteContext supervision) {
  /** A suite takes as long as it takes, and Ctrl-C ends it. */
  private static final Duration NO_LIMIT = Duration.ofDays(365);

  /** Null if the request asks for no verification. */
  static @Nullable Verifier of(Repo repo, Request request, WriteContext supervision) {
    String command = request.verify();
    if (command == null) {
      return null;
    }
    List<String> with = new ArrayList<>();
    for (String path : request.with()) {
      with.add(fromTop(path, request.folder(), repo.root()));
    }
    return new Verifier(repo, command, with, request.environment(), supervision);
  }

  void require(CommitPlan plan, String name) {
    supervision.output().accept("verifying " + name + ": " + command);
    try (Sandbox sandbox = Sandbox.open(null, environment, false);
        WorkingCopy copy = new WorkingCopy(sandbox, environment, supervision.cancellation(), 1)) {
      // These go first, so that HEAD's version of any tracked file among them wins.
      for (String path : with) {
        copy.layers().copy(repo.root(), path, null);
      }
      if (!plan.head().isEmpty()) {
        copy.checkout(repo, plan.head(), List.of());
      }
      Map<TreePath, @Nullable Entry> patched = new HashMap<>();
      copy.layers()
          .keep(plan.files()::replayOn)
          .changes()
          .forEach(change -> patched.put(change.path(), change.after()));
      try (Execution run = copy.run(command, Map.of(), "", NO_LIMIT)) {
        if (!run.succeeded()) {
          throw failure(run, name);
        }
      }
      TreePath rewritten = copy.layers().firstUnlike(patched);
      if (rewritten != null) {
        String message =
            "the command rewrote "
                + rewritten
                + ", so it may not have tested the patch as that is committed";
        supervision.warnings().accept(new Warning(null, message));
      }
    }
  }

  private static Problem failure(Execution run, String name) {
    String ending =
        run.ending() == Execution.Ending.EXITED
            ? "exited with " + run.code()
            : "printed more than the limit of " + Limits.OUTPUT_BYTES / Limits.MIB + " MiB";
    return new Problem(
            Problem.Kind.VERIFICATION, name + " failed verification: the command " + ending)
        .details(run.transcript().lines().toList())
        .hint("It ran in a copy of HEAD plus the patch. Ignored files come along with --with.");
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
