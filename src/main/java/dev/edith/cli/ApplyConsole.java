package dev.edith.cli;

import dev.edith.apply.Applied;
import dev.edith.apply.ApplyListener;
import dev.edith.change.CommitSummary;
import dev.edith.change.Diffs;
import dev.edith.report.ApplyJson;
import dev.edith.report.Wording;
import dev.edith.run.proof.RedGreenProof;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.io.PrintStream;
import java.util.List;
import java.util.Objects;

/** What {@code edith apply} prints. Under a check, standard output holds the diff alone. */
record ApplyConsole(Invocation invocation, boolean json, boolean check, boolean commit)
    implements ApplyListener {
  private static final int SHORT_ID = 7;

  @Override
  public void done(Applied.Done patch) {
    if (json) {
      return;
    }
    PrintStream stream = check ? invocation.err() : invocation.out();
    patch.log().forEach(line -> stream.println(Printable.line(line)));
    stream.println(Printable.line(summary(patch)));
    if (check) {
      invocation.print(Diffs.unified(patch.preview()));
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
    String fate = candidate.fate().word().replace("untried", "not tried");
    progress("candidate " + candidate.name() + ": " + fate);
  }

  @Override
  public void warning(Warning warning) {
    invocation.err().println(warning.render());
  }

  @Override
  public void progress(String line) {
    invocation.err().println(Printable.line(line));
  }

  void finish(Applied applied, List<RedGreenProof.Red> reds) {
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
    problem.all().forEach(each -> invocation.err().println(each.render()));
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
    String count = Wording.plural(files, "file");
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
