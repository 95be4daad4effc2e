package dev.edith.git.commit;

import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.transport.PushResult;
import org.eclipse.jgit.transport.RefSpec;
import org.eclipse.jgit.transport.RemoteRefUpdate;

/** Pushes the current branch to its upstream, and never forces. */
public final class Push {
  private Push() {}

  /** Returns the upstream's name, such as {@code origin/main}. */
  public static String toUpstream(Repo repo, Cancellation cancellation) {
    String ref = repo.store().headRef();
    if (!ref.startsWith(Constants.R_HEADS)) {
      throw new Problem(Problem.Kind.PUSH, "cannot push, because HEAD is on no branch")
          .hint("What was committed stays. Make a branch with 'git switch -c', and push that.");
    }
    String branch = ref.substring(Constants.R_HEADS.length());
    String remote = repo.config().get("branch." + branch + ".remote", "");
    String target = repo.config().get("branch." + branch + ".merge", "");
    if (remote.isEmpty() || target.isEmpty()) {
      throw new Problem(Problem.Kind.PUSH, "cannot push, because " + branch + " has no upstream")
          .hint("What was committed stays. Push it with 'git push -u origin HEAD'.");
    }
    // With a refspec of its own and no plus, no configuration can make it force or push more.
    String refspec = ref + ":" + target;
    GitProcess programs = repo.programs(cancellation);
    List<String> failure =
        programs.hasGit() ? byGit(programs, remote, refspec) : byJGit(repo, remote, refspec);
    String upstream = remote + "/" + target.replaceFirst("^refs/heads/", "");
    if (!failure.isEmpty()) {
      throw new Problem(Problem.Kind.PUSH, "the push to " + upstream + " failed")
          .details(failure)
          .hint("What was committed stays. Mend the cause, then run 'git push'.");
    }
    return upstream;
  }

  private static List<String> byGit(GitProcess programs, String remote, String refspec) {
    Subprocess.Exit exit =
        programs.git("a push", GitProcess.NO_INPUT, "push", "--", remote, refspec);
    List<String> failure = new ArrayList<>();
    if (exit.code() != 0) {
      failure.addAll(exit.text().lines().toList());
      failure.addAll(exit.errorLines());
      failure.add("git exited with " + exit.code());
    }
    return failure;
  }

  private static List<String> byJGit(Repo repo, String remote, String refspec) {
    List<String> failure = new ArrayList<>();
    try {
      for (PushResult result :
          Git.wrap(repo.jgit()).push().setRemote(remote).setRefSpecs(new RefSpec(refspec)).call()) {
        for (RemoteRefUpdate update : result.getRemoteUpdates()) {
          RemoteRefUpdate.Status status = update.getStatus();
          if (status != RemoteRefUpdate.Status.OK && status != RemoteRefUpdate.Status.UP_TO_DATE) {
            failure.add(status + (update.getMessage() == null ? "" : ": " + update.getMessage()));
          }
        }
      }
    } catch (GitAPIException | JGitInternalException | IllegalArgumentException e) {
      failure.add(String.valueOf(e.getMessage()));
      failure.add("git is not on the PATH, and without it edith has none of your credentials");
    }
    return failure;
  }
}
