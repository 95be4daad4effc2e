package dev.edith.git.commit;

import dev.edith.git.GitConfig;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import java.util.List;
import org.eclipse.jgit.lib.Constants;

/** Pushes the current branch where {@code git push} would. It never forces, and sends no other. */
public final class Push {
  private static final String STAYS =
      "What was committed stays. Mend the cause, then run 'git push'.";

  /** Returns the name of the branch that it went to, such as {@code origin/main}. */
  public static String currentBranch(Repo repo, Cancellation cancellation) {
    GitProcess git = repo.programs(cancellation);
    String ref = repo.headRef();
    String target = target(git, ref);
    GitConfig config = repo.config();
    String section = "branch." + ref.replaceFirst(Constants.R_HEADS, "");
    String remote = git.ask("for-each-ref", "--format=%(push:remotename)", ref);
    if (remote.isEmpty()) {
      List<String> urls = config.keys("remote.", ".url");
      remote = urls.size() == 1 ? urls.get(0).replaceAll("^remote\\.|\\.url$", "") : "origin";
    }
    boolean tracks =
        repo.isOn("push.autosetupremote") && config.get(section + ".merge", "").isEmpty();
    // With a refspec of its own and no plus, no configuration can make it force or push more.
    Subprocess.Exit exit =
        git.run(
            "", "push", tracks ? "--set-upstream" : "--no-force", "--", remote, ref + ":" + target);
    String name = remote + "/" + target.replaceFirst("^" + Constants.R_HEADS, "");
    if (exit.code() != 0) {
      throw new Problem(Problem.Kind.PUSH, "the push to " + name + " failed")
          .details(exit.text().lines().toList())
          .details(exit.errorLines())
          .hint(STAYS);
    }
    return name;
  }

  /** A dry run lists each ref that it would send, as "FLAG, FROM:TO, SUMMARY" between tabs. */
  private static String target(GitProcess git, String ref) {
    Subprocess.Exit dry = git.run("", "push", "--dry-run", "--porcelain", "--no-verify");
    List<String> targets =
        dry.text()
            .lines()
            .map(line -> line.split("[\t:]", -1))
            .filter(words -> words.length > 3 && List.of(ref, "HEAD").contains(words[1]))
            .map(words -> words[2])
            .distinct()
            .toList();
    if (targets.size() != 1 || ref.equals("HEAD")) {
      throw new Problem(Problem.Kind.PUSH, "'git push' would not send " + ref + " to one branch")
          .details(dry.errorLines())
          .hint(STAYS);
    }
    return targets.get(0);
  }
}
