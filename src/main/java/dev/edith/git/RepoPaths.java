package dev.edith.git;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Where the parts of a repository are. All paths are real.
 *
 * @param gitDir holds HEAD of this work tree
 * @param commonDir holds the refs and the configuration that all work trees share
 */
public record RepoPaths(Path root, Path gitDir, Path commonDir, Path index, Path objects) {
  /** The variables that lead git to each of those paths. */
  static final List<String> VARIABLES =
      List.of(
          "GIT_WORK_TREE", "GIT_DIR", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY");

  static final String QUERY =
      "rev-parse --path-format=absolute --show-toplevel --git-dir --git-common-dir"
          + " --git-path index --git-path objects";

  /** The folder for the lock, the journal and the log. */
  public Path own() {
    return gitDir.resolve("edith");
  }

  /**
   * The environment in which git, started at the root, works on this repository.
   *
   * @param discovered whether git finds the repository by itself from there
   */
  Map<String, String> located(Map<String, String> environment, boolean discovered) {
    Map<String, String> all = new HashMap<>(environment);
    // GIT_CONFIG would replace all that 'git config' reads, and edith gives no pathspec a pattern.
    all.keySet().removeIf(name -> name.equals("GIT_CONFIG") || name.endsWith("_PATHSPECS"));
    List<Path> values = List.of(root, gitDir, commonDir, index, objects);
    for (int i = 0; i < values.size(); i++) {
      if ((i < 2 && !discovered) || environment.containsKey(VARIABLES.get(i))) {
        all.put(VARIABLES.get(i), values.get(i).toString());
      }
    }
    return all;
  }
}
