package dev.edith.cli;

import dev.edith.apply.Applied;
import dev.edith.apply.ApplyListener;
import dev.edith.change.CommitSummary;
import dev.edith.change.Diffs;
import dev.edith.report.json.ApplyJson;
import dev.edith.run.proof.RedGreenProof;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What {@code edith apply} prints. Under a check, standard output holds the diff alone. */
record ApplyConsole(
    Invocation invocation,
    boolean json,
    boolean check,
    boolean commit,
    List<RedGreenProof.Red> reds)
    implements ApplyListener {
  private static final int SHORT_ID = 7;

  ApplyConsole(Invocation invocation, boolean json, boolean check, boolean commit) {
    this(invocation, json, check, commit, new ArrayList<>());
  }

  @Override
  public void done(Applied.Done patch) {
    if (json) {
      return;
    }
    PrintStream stream = check ? invocation.err() : invocation.out();
    patch.log().forEach(line -> stream.println(Printable.line(line)));
    stream.println(Printable.line(summary(patch)));
    if (check) {
      // A file or a pipe gets a diff that can be applied, so its bytes must stay.
      String diff = Diffs.unified(patch.preview());
      invocation
          .out()
          .writeBytes(Utf8.encode(invocation.outIsTerminal() ? Printable.text(diff) : diff));
    }
  }

  @Override
  public void attempted(Applied.Attempt candidate) {
    if (json || candidate.fate() == Applied.Fate.UNJUDGED) {
      return;
    }
    if (candidate.problem() != null) {
      explain(candidate.problem());
    }
    progress(
        "candidate "
            + candidate.name()
            + ": "
            + candidate.fate().word().replace("untried", "not tried"));
  }

  @Override
  public void warning(Warning warning) {
    invocation.err().println(warning.render());
  }

  @Override
  public void progress(String line) {
    invocation.err().println(Printable.line(line));
  }

  void finish(Applied applied) {
    Problem problem = applied.problem();
    if (json) {
      invocation.out().print(ApplyJson.of(applied, check, reds));
    } else if (problem != null) {
      explain(problem);
      if (applied.total() > 1 && applied.stop() != null) {
        progress(whereItStopped(applied, applied.stop()));
      }
    }
  }

  private void explain(Problem problem) {
    invocation.err().println(problem.render());
    problem.others().forEach(other -> invocation.err().println(other.render()));
  }

  private String summary(Applied.Done patch) {
    CommitSummary made = patch.commit();
    int files = patch.files().size();
    if (made != null) {
      String id = Objects.requireNonNull(made.id());
      return "committed " + id.substring(0, SHORT_ID) + " " + made.subject();
    }
    if (patch.skipped()) {
      return patch.name() + ": already applied, so skipped";
    }
    if (files == 0) {
      return patch.name() + ": no change" + (commit && !check ? ", so nothing to commit" : "");
    }
    String count = files + (files == 1 ? " file" : " files");
    if (check) {
      return patch.name() + ": would change " + count;
    }
    return patch.name() + ": changed " + count + (commit ? ", in no way that Git records" : "");
  }

  private String whereItStopped(Applied applied, Applied.Stop stop) {
    int done = applied.done().size();
    String place = (done + 1) + " of " + applied.total() + " (" + stop.name() + ")";
    String kept = done == 1 ? "the one before it stays" : "the " + done + " before it stay";
    return "stopped at patch " + place + "; " + (check || done == 0 ? "nothing was changed" : kept);
  }
}
