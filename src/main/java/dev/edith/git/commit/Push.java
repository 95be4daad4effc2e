package dev.edith.git.commit;

import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.config.ConfigFiles;
import dev.edith.git.config.GitConfig;
import dev.edith.git.config.RepoPaths;
import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.transport.PushResult;
import org.eclipse.jgit.transport.RefSpec;
import org.eclipse.jgit.transport.RemoteRefUpdate;
import org.jspecify.annotations.Nullable;

/** Pushes the current branch where {@code git push} would. It never forces, and sends no other. */
public final class Push {
  /** The settings of a push that {@link PushTarget} and JGit heed, or that change no outcome. */
  private static final String PLAIN =
      "push\\.(default|negotiate|usebitmaps|useforceifincludes)"
          + "|remote\\.pushdefault|remote\\..+\\.(url|pushurl|fetch|push|prune|tagopt|gh-resolved)";

  private Push() {}

  /** Refuses, before anything is committed, a push that needs git where there is none. */
  public static void requirePossible(Repo repo) {
    GitProcess programs = repo.programs(new Cancellation());
    String needsGit = programs.hasGit() ? null : beyondJGit(repo);
    if (needsGit != null) {
      programs.requireGit("a push with " + needsGit);
    }
  }

  /** Returns the name of the branch that it went to, such as {@code origin/main}. */
  public static String currentBranch(Repo repo, Cancellation cancellation) {
    requirePossible(repo);
    String ref = repo.store().headRef();
    PushTarget target = PushTarget.of(repo.config(), ref);
    // With a refspec of its own and no plus, no configuration can make it force or push more.
    String refspec = ref + ":" + target.ref();
    GitProcess programs = repo.programs(cancellation);
    List<String> failure =
        programs.hasGit()
            ? byGit(repo, programs, target, refspec)
            : byJGit(repo, target.remote(), refspec);
    if (!failure.isEmpty()) {
      throw new Problem(Problem.Kind.PUSH, "the push to " + target.name() + " failed")
          .details(failure)
          .hint("What was committed stays. Mend the cause, then run 'git push'.");
    }
    return target.name();
  }

  private static @Nullable String beyondJGit(Repo repo) {
    GitConfig config = repo.config();
    for (String key : config.keys("")) {
      boolean matching =
          key.matches("push\\.default|remote\\..+\\.push")
              && config.all(key).stream().anyMatch(List.of("matching", ":", "+:")::contains);
      if (matching
          || (key.matches("(push|remote|hook|url|protocol)\\..*|submodule\\.recurse")
              && !key.matches(PLAIN))) {
        return key;
      }
      for (String url :
          key.matches("remote\\..+\\.(push)?url") ? config.all(key) : List.<String>of()) {
        if (isGuardedLocally(repo, url)) {
          return "the hooks or the work tree of " + url;
        }
      }
    }
    if (repo.environment().containsKey("GIT_NAMESPACE")) {
      return "GIT_NAMESPACE";
    }
    Path hooks = GitHooks.folder(repo);
    return hooks != null && GitHooks.isHook(hooks.resolve("pre-push")) ? "a pre-push hook" : null;
  }

  /** In a remote on this machine, JGit would run no hook and would move a checked-out branch. */
  private static boolean isGuardedLocally(Repo repo, String url) {
    Path folder = repo.root().resolve(url.replaceFirst("^file://", ""));
    folder = Files.exists(folder) ? folder : Path.of(folder + ".git");
    if (!Files.exists(folder)) {
      return false;
    }
    try {
      GitConfig config =
          ConfigFiles.read(new RepoPaths(folder, folder, folder), repo.environment());
      Path hooks = folder.resolve("hooks");
      return !config.isOn("core.bare", false)
          || !config.keys("hook.").isEmpty()
          || !config.all("core.hooksPath").isEmpty()
          || Stream.of(
                  "pre-receive",
                  "update",
                  "proc-receive",
                  "reference-transaction",
                  "post-receive",
                  "post-update")
              .map(hooks::resolve)
              .anyMatch(GitHooks::isHook);
    } catch (IOException e) {
      throw Problem.io("read the configuration of " + url, e);
    }
  }

  private static List<String> byGit(
      Repo repo, GitProcess programs, PushTarget target, String refspec) {
    if (target.onlyIfPresent()) {
      String url = repo.config().get("remote." + target.remote() + ".pushurl", target.remote());
      Subprocess.Exit listed =
          programs.git("a push", GitProcess.NO_INPUT, "ls-remote", "--", url, target.ref());
      if (listed
          .orThrow(Problem.Kind.PUSH, "cannot list the branches of " + target.remote())
          .text()
          .isEmpty()) {
        throw PushTarget.refused(
            "only matching branches are pushed, and there is no " + target.name(),
            "Push it with 'git push -u " + target.remote() + " HEAD'.");
      }
    }
    List<String> arguments = new ArrayList<>(List.of("push", "--", target.remote(), refspec));
    if (target.setsUpstream()) {
      arguments.add(1, "--set-upstream");
    }
    Subprocess.Exit exit = programs.git("a push", GitProcess.NO_INPUT, Map.of(), arguments);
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
