package dev.edith.git;

import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where the parts of a repository are. All paths are real.
 *
 * @param gitDir holds HEAD of this work tree
 * @param commonDir holds the refs and the configuration that all work trees share
 * @param discovered whether git finds all this by itself from the root
 */
public record RepoPaths(
    Path root, Path gitDir, Path commonDir, Path index, Path objects, boolean discovered) {
  /** The variables that lead git to each of those paths. */
  static final List<String> VARIABLES =
      List.of(
          "GIT_WORK_TREE", "GIT_DIR", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY");

  /** Searches upwards from a folder, which takes no git. */
  static Optional<RepoPaths> discover(Path folder, Map<String, String> environment)
      throws IOException {
    if (!Files.isDirectory(folder)) {
      return Optional.empty();
    }
    List<String> ceilings =
        List.of(environment.getOrDefault("GIT_CEILING_DIRECTORIES", "").split(":", -1));
    boolean crossesMounts = GitConfig.isTrue(environment.get("GIT_DISCOVERY_ACROSS_FILESYSTEM"));
    Path start = folder.toRealPath();
    Object device = Files.getAttribute(start, "unix:dev");
    for (Path here = start; here != null; here = here.getParent()) {
      boolean ceiling = ceilings.contains(here + "") || ceilings.contains(here + "/");
      if ((ceiling && !here.equals(start))
          || !(crossesMounts || Files.getAttribute(here, "unix:dev").equals(device))) {
        break;
      }
      Path dotGit = here.resolve(".git");
      if (Files.isRegularFile(dotGit) || isGitDir(dotGit)) {
        return Optional.of(of(here, followed(dotGit, dotGit)));
      }
      if (isGitDir(here)) {
        throw new Problem(Problem.Kind.BLOCKED, here + " is a Git directory, not a work tree")
            .hint("Use a folder in which the files are checked out.");
      }
    }
    return Optional.empty();
  }

  static RepoPaths of(Path root, Path gitDir) throws IOException {
    if (!isGitDir(gitDir)) {
      throw new Problem(
              Problem.Kind.MISSING_INPUT, root + "/.git does not lead to a Git repository")
          .hint("If the repository was moved, 'git worktree repair' may mend the link.");
    }
    Path own = gitDir.toRealPath();
    Path common = followed(own.resolve("commondir"), own).toRealPath();
    return new RepoPaths(
        root.toRealPath(), own, common, own.resolve("index"), common.resolve("objects"), true);
  }

  /** Asks git, which knows every variable and setting that moves a part. */
  static RepoPaths ask(Path folder, Map<String, String> environment) {
    GitProcess git = new GitProcess(folder, environment, new Cancellation());
    git.require("a repository that GIT_DIR or the like leads to");
    String query =
        "rev-parse --path-format=absolute --show-toplevel --git-dir --git-common-dir"
            + " --git-path index --git-path objects";
    List<Path> at = git.ask(query.split(" ", -1)).lines().map(Path::of).toList();
    return new RepoPaths(at.get(0), at.get(1), at.get(2), at.get(3), at.get(4), false);
  }

  /** The folder for the lock, the journal and the log. */
  public Path own() {
    return gitDir.resolve("edith");
  }

  /** The environment in which git, started at the root, works on this repository. */
  Map<String, String> located(Map<String, String> environment) {
    Map<String, String> all = new HashMap<>(environment);
    all.keySet().removeAll(VARIABLES);
    // GIT_CONFIG would replace all that 'git config' reads, and edith gives no pathspec a pattern.
    all.keySet().removeIf(name -> name.equals("GIT_CONFIG") || name.endsWith("_PATHSPECS"));
    List<Path> values = List.of(root, gitDir, commonDir, index, objects);
    for (int i = 0; !discovered && i < values.size(); i++) {
      if (i < 2 || environment.containsKey(VARIABLES.get(i))) {
        all.put(VARIABLES.get(i), values.get(i).toString());
      }
    }
    return all;
  }

  /** The folder that a file such as {@code .git} or {@code commondir} points to. */
  private static Path followed(Path file, Path otherwise) throws IOException {
    return Files.isRegularFile(file)
        ? file.resolveSibling(Utf8.decode(Files.readAllBytes(file)).replace("gitdir:", "").strip())
        : otherwise;
  }

  private static boolean isGitDir(Path folder) {
    Path head = folder.resolve("HEAD");
    return (Files.isRegularFile(head) || Files.isSymbolicLink(head))
        && (Files.exists(folder.resolve("commondir"))
            || (Files.isDirectory(folder.resolve("objects"))
                && Files.isDirectory(folder.resolve("refs"))));
  }
}
