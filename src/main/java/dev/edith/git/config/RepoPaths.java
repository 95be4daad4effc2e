package dev.edith.git.config;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Where the parts of a repository are. All paths are real.
 *
 * @param gitDir holds HEAD and the index of this work tree
 * @param commonDir holds the objects, refs and configuration that all work trees share
 */
public record RepoPaths(Path root, Path gitDir, Path commonDir) {
  private static final String POINTER = "gitdir:";

  /** Searches upwards from a folder, as git does. */
  public static Optional<RepoPaths> discover(Path folder, Map<String, String> environment)
      throws IOException {
    if (!Files.isDirectory(folder)) {
      return Optional.empty();
    }
    List<String> ceilings =
        List.of(environment.getOrDefault("GIT_CEILING_DIRECTORIES", "").split(":", -1));
    boolean crossesMounts =
        GitConfig.isTrue(environment.getOrDefault("GIT_DISCOVERY_ACROSS_FILESYSTEM", ""));
    Path start = folder.toRealPath();
    for (Path here = start; here != null; here = here.getParent()) {
      if (!here.equals(start)
          && (ceilings.contains(here + "")
              || ceilings.contains(here + "/")
              || !(crossesMounts || device(here).equals(device(start))))) {
        break;
      }
      Path dotGit = here.resolve(".git");
      if (Files.isRegularFile(dotGit) || isGitDir(dotGit)) {
        return Optional.of(of(here, dotGit));
      }
      if (isGitDir(here)) {
        throw new Problem(Problem.Kind.BLOCKED, here + " is a Git directory, not a work tree")
            .hint("Use a folder in which the files are checked out.");
      }
    }
    return Optional.empty();
  }

  /** The layout for a work tree, and its Git directory or a file that points to that. */
  public static RepoPaths of(Path root, Path dotGit) throws IOException {
    Path gitDir = dotGit;
    if (Files.isRegularFile(dotGit)) {
      String pointer = firstLine(dotGit);
      if (pointer.startsWith(POINTER)) {
        gitDir = dotGit.resolveSibling(pointer.substring(POINTER.length()).strip());
      }
    }
    if (!isGitDir(gitDir)) {
      throw new Problem(Problem.Kind.MISSING_INPUT, dotGit + " does not lead to a Git repository")
          .hint("If the repository was moved, 'git worktree repair' may mend the link.");
    }
    Path common = gitDir.resolve("commondir");
    Path commonDir = Files.exists(common) ? gitDir.resolve(firstLine(common)) : gitDir;
    return new RepoPaths(root.toRealPath(), gitDir.toRealPath(), commonDir.toRealPath());
  }

  public Path index() {
    return gitDir.resolve("index");
  }

  /** The folder for the lock, the journal and the log. */
  public Path own() {
    return gitDir.resolve("edith");
  }

  /** The folder that holds a ref and its log. */
  public Path homeOf(String ref) {
    return ref.equals("HEAD") ? gitDir : commonDir;
  }

  /** The variables by which git can be led elsewhere, with the values that would lead here. */
  public Map<String, Path> variables() {
    return new TreeMap<>(
        Map.of(
            "GIT_DIR", gitDir,
            "GIT_WORK_TREE", root,
            "GIT_INDEX_FILE", index(),
            "GIT_COMMON_DIR", commonDir,
            "GIT_OBJECT_DIRECTORY", commonDir.resolve("objects")));
  }

  /** Refuses an environment in which git, started in the folder, would not use this layout. */
  public void requireAgreement(Path folder, Map<String, String> environment) {
    for (Map.Entry<String, Path> variable : variables().entrySet()) {
      String name = variable.getKey();
      String value = environment.getOrDefault(name, "");
      if (!value.isEmpty()
          && !isSame(folder.resolve(value), variable.getValue())
          && !isSame(root.resolve(value), variable.getValue())) {
        throw new Problem(
                Problem.Kind.BLOCKED,
                name + " is " + value + ", which does not belong to the folder " + folder)
            .hint("Unset " + name + ", and name the repository's folder with -C.");
      }
    }
  }

  /** Refuses a repository that has no work tree, or has it somewhere else. */
  public void requireOwnWorkTree(GitConfig config) {
    String named = config.get("core.worktree", root.toString());
    boolean linked = !gitDir.equals(commonDir);
    if (!linked && (config.isOn("core.bare", false) || !isSame(gitDir.resolve(named), root))) {
      throw new Problem(
              Problem.Kind.BLOCKED, "by core.bare or core.worktree, " + root + " is no work tree")
          .hint("Name the repository and its work tree with GIT_DIR and GIT_WORK_TREE.");
    }
  }

  public static String firstLine(Path file) throws IOException {
    String text = Utf8.decode(Files.readAllBytes(file));
    int end = text.indexOf('\n');
    return (end < 0 ? text : text.substring(0, end)).strip();
  }

  private static Object device(Path folder) throws IOException {
    return Files.getAttribute(folder, "unix:dev");
  }

  private static boolean isSame(Path a, Path b) {
    try {
      return a.normalize().equals(b) || Files.isSameFile(a, b);
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean isGitDir(Path folder) {
    Path head = folder.resolve("HEAD");
    return (Files.isRegularFile(head) || Files.isSymbolicLink(head))
        && (Files.exists(folder.resolve("commondir"))
            || (Files.isDirectory(folder.resolve("objects"))
                && Files.isDirectory(folder.resolve("refs"))));
  }
}
