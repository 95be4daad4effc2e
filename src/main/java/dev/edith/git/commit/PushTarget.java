package dev.edith.git.commit;

import dev.edith.git.config.GitConfig;
import dev.edith.text.Problem;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * Where a plain {@code git push} would send a branch.
 *
 * @param onlyIfPresent whether the remote must have the branch already
 * @param setsUpstream whether the push also makes it the branch's upstream
 */
record PushTarget(String remote, String ref, boolean onlyIfPresent, boolean setsUpstream) {
  /** Refuses where {@code git push} would refuse, or would leave the branch out. */
  static PushTarget of(GitConfig config, String ref) {
    if (!ref.startsWith(Constants.R_HEADS)) {
      throw refused("HEAD is on no branch", "Make a branch with 'git switch -c', and push that.");
    }
    String branch = ref.substring(Constants.R_HEADS.length());
    String section = "branch." + branch + ".";
    List<String> remotes = config.remoteNames().stream().distinct().toList();
    String fetchRemote =
        config.get(section + "remote", remotes.size() == 1 ? remotes.get(0) : "origin");
    String remote =
        config.get(section + "pushRemote", config.get("remote.pushDefault", fetchRemote));
    if (config.isOn("remote." + remote + ".mirror", false)) {
      throw refused(
          remote + " is a mirror, to which every push is forced", "Push it with 'git push'.");
    }
    if (!config.all("remote." + remote + ".push").isEmpty()) {
      return byRefspecs(config, remote, ref);
    }

    List<String> upstreams = config.all(section + "merge");
    boolean setsUpstream = upstreams.isEmpty() && config.isOn("push.autoSetupRemote", false);
    PushTarget sameName = new PushTarget(remote, ref, false, setsUpstream);
    String mode = config.get("push.default", "simple");
    boolean triangular = !remote.equals(fetchRemote);
    switch (mode) {
      case "current" -> {
        return sameName;
      }
      case "matching" -> {
        return new PushTarget(remote, ref, true, false);
      }
      case "simple" -> {
        if (triangular) {
          return sameName;
        }
      }
      case "upstream", "tracking" -> {
        if (triangular) {
          throw refused(
              remote + " is not the upstream remote of " + branch,
              "Push it with 'git push " + remote + " HEAD'.");
        }
      }
      default ->
          throw refused(
              "push.default is '" + mode + "'", "Push it with 'git push " + remote + " HEAD'.");
    }
    if (setsUpstream) {
      return sameName;
    }
    if (upstreams.size() != 1 || config.all(section + "remote").isEmpty()) {
      throw refused(
          branch + (upstreams.size() > 1 ? " has several upstreams" : " has no upstream"),
          "Push it with 'git push -u " + remote + " HEAD'.");
    }
    PushTarget upstream = new PushTarget(remote, upstreams.get(0), false, false);
    if (mode.equals("simple") && !upstream.ref.equals(ref)) {
      throw refused(
          "the upstream of " + branch + " is " + upstream.name() + ", which has another name",
          "Push it with 'git push -u "
              + remote
              + " HEAD', or set push.default to 'current' or 'upstream'.");
    }
    return upstream;
  }

  /** Such as {@code origin/main}. */
  String name() {
    return remote + "/" + ref.replaceFirst("^refs/heads/", "");
  }

  static Problem refused(String why, String remedy) {
    return new Problem(Problem.Kind.PUSH, "cannot push, because " + why)
        .hint("What was committed stays. " + remedy);
  }

  private static PushTarget byRefspecs(GitConfig config, String remote, String ref) {
    String key = "remote." + remote + ".push";
    Set<PushTarget> targets = new LinkedHashSet<>();
    boolean excluded = false;
    for (String written : config.all(key)) {
      String[] sides = written.replaceFirst("^[+^]", "").split(":", 2);
      String destination = destination(sides[0], sides[sides.length - 1], ref);
      if (written.startsWith("^")) {
        excluded |= destination != null;
      } else if (written.equals(":") || written.equals("+:")) {
        targets.add(new PushTarget(remote, ref, true, false));
      } else if (destination != null) {
        targets.add(new PushTarget(remote, destination, false, false));
      }
    }
    if (excluded || targets.size() != 1) {
      throw refused(
          key + " does not name exactly one place for " + ref, "Push it with 'git push'.");
    }
    return targets.iterator().next();
  }

  /** Where one refspec sends the ref; null if it is about other refs. */
  private static @Nullable String destination(String from, String to, String ref) {
    int star = from.indexOf('*');
    if (star < 0) {
      boolean matches =
          List.of("HEAD", "@").contains(from)
              || List.of(from, "refs/" + from, Constants.R_HEADS + from).contains(ref);
      return !matches ? null : to.equals(from) ? ref : to;
    }
    int end = ref.length() - (from.length() - star - 1);
    boolean matches =
        end >= star
            && ref.startsWith(from.substring(0, star))
            && ref.endsWith(from.substring(star + 1));
    return matches ? to.replace("*", ref.substring(star, end)) : null;
  }
}
