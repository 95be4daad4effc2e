package dev.edith.cli;

import static dev.edith.text.Problem.usage;

import dev.edith.edit.Quoting;
import dev.edith.git.ChangeReader;
import dev.edith.git.ChangeReader.Difference;
import dev.edith.git.ChangedFiles;
import dev.edith.git.Repo;
import dev.edith.record.Notation;
import dev.edith.record.RecordedPaths;
import dev.edith.result.ExitCode;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** {@code edith record}. */
record RecordCommand(Arguments args) {
  static final String HELP =
      """
      edith record [OPTIONS] [REV[..REV]] [-- PATH...]
      Print a Git change as edit sections or as a patch.
      Without a revision, that is the work tree against HEAD. It only reads.
      [REV...]       A commit, or A..B. Paths after -- limit it.
      --as=NOTATION  edit (the default), lp1, xgit, envelope or search-replace.
      --name=TEXT    Close the edits as a mutant of this name.
      """;

  int run() {
    Invocation invocation = args.invocation();
    Notation notation = args.get("--as", Notation.EDIT);
    boolean named = args.has("--name");
    String name = args.get("--name", "").strip();
    if (named && (name.isEmpty() || notation != Notation.EDIT)) {
      throw usage(
          name.isEmpty() ? "--name is empty" : "--name does not go with --as " + notation,
          "It names a mutant, which is made of edit sections.");
    }
    List<String> operands = args.operands();
    int dashes = args.parsed().originalArgs().indexOf("--");
    int pathCount = dashes < 0 ? 0 : args.parsed().originalArgs().size() - dashes - 1;
    List<String> revisions = operands.subList(0, Math.max(0, operands.size() - pathCount));
    List<String> paths = operands.subList(revisions.size(), operands.size());
    if (revisions.size() > 1) {
      throw usage("there is more than one revision", "Write A..B, and put paths after --.");
    }
    Path folder = invocation.folder();
    String hint = "Run edith record in the repository whose change it should write down.";
    Supplier<Problem> none = () -> Problem.missing(folder + " is in no Git repository", hint);
    try (Repo repo = Repo.meantBy(folder, invocation.environment()).orElseThrow(none)) {
      RecordedPaths wanted = new RecordedPaths(repo.root(), folder, paths, revisions.isEmpty());
      ChangeReader history = new ChangeReader(repo, wanted);
      Difference difference =
          revisions.isEmpty()
              ? history.ofWorkTree(invocation.cancellation())
              : read(history, repo, revisions.get(0), folder);
      if (difference.changes().isEmpty()) {
        invocation.note("nothing has changed, so there is nothing to record");
        return named ? ExitCode.UNJUDGED : ExitCode.OK;
      }
      String text = notation.write(difference);
      boolean isCommit = revisions.size() == 1 && !revisions.get(0).contains("..");
      if (isCommit && notation != Notation.EDIT && difference.metadata().author() == null) {
        invocation.warn("the author is left out, as a header needs both a name and an address");
      }
      invocation.printExactly(named ? "\n" + text + "mutant: " + Quoting.value(name) + "\n" : text);
      if (named && revisions.isEmpty()) {
        invocation.note("recorded; this takes the change out of the work tree:");
        wanted
            .undoing(difference)
            .forEach(command -> invocation.err().println("  " + Printable.line(command)));
      }
    }
    return ExitCode.OK;
  }

  private static Difference read(ChangeReader history, Repo repo, String revision, Path folder) {
    int dots = revision.indexOf("..");
    try {
      if (dots < 0) {
        return history.ofCommit(revision);
      }
      boolean fromMergeBase = revision.startsWith("...", dots);
      String from = orHead(revision.substring(0, dots));
      String to = orHead(revision.substring(dots + (fromMergeBase ? 3 : 2)));
      return history.between(fromMergeBase ? ChangedFiles.mergeBase(repo, from, to) : from, to);
    } catch (Problem problem) {
      if (problem.kind() == Problem.Kind.MISSING_INPUT && Files.exists(folder.resolve(revision))) {
        problem.hint("Paths go after --, as in: edith record -- " + revision);
      }
      throw problem;
    }
  }

  private static String orHead(String revision) {
    return revision.isEmpty() ? "HEAD" : revision;
  }
}
