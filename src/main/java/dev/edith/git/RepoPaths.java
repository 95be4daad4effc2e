package dev.edith.git;

import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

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

  private static final String QUERY =
      "rev-parse --path-format=absolute --show-toplevel --git-dir --git-common-dir"
          + " --git-path index --git-path objects";

  /** Asks git, which knows every variable and setting. Far from any repository, it needs none. */
  static Optional<Repo> open(Path folder, Map<String, String> environment) {
    Optional<Path> near =
        Stream.iterate(Io.real(folder), Objects::nonNull, Path::getParent)
            .filter(
                at -> Files.exists(at.resolve(".git")) || Files.exists(at.resolve("refs/heads")))
            .findFirst();
    boolean named = environment.containsKey("GIT_DIR");
    if (!Files.isDirectory(folder) || (near.isEmpty() && !named)) {
      return Optional.empty();
    }
    // Only its words tell no repository from a damaged one, so git must not translate them.
    GitProcess git =
        new GitProcess(folder, environment, new Cancellation()).with(Map.of("LC_ALL", "C"));
    String[] query = QUERY.split(" ", -1);
    Subprocess.Exit trust = git.run("", query);
    if (Utf8.decode(trust.err()).contains("not a git repository (or any")) {
      return Optional.empty();
    }
    Subprocess.Exit found =
        trust.code() == 0 ? trust : git.setting("safe.directory", "*").run("", query);
    List<Path> at = found.text().lines().map(Path::of).toList();
    if (found.code() != 0 || at.size() != VARIABLES.size()) {
      git.require("a repository");
      throw new Problem(Problem.Kind.BLOCKED, "git finds no work tree at " + folder)
          .details(found.errorLines())
          .hint(
              "Use a folder in which the files are checked out. If the repository was moved, 'git worktree repair' may mend the link.");
    }
    RepoPaths layout = new RepoPaths(at.get(0), at.get(1), at.get(2), at.get(3), at.get(4));
    boolean discovered = !named && near.equals(Optional.of(layout.root()));
    return Optional.of(new Repo(layout, layout.located(environment, discovered), trust));
  }

  /** The folder for the lock, the journal and the log. */
  public Path own() {
    return gitDir.resolve("edith");
  }

  /**
   * The environment in which git, started at the root, works on this repository.
   *
   * @param discovered whether git finds the repository by itself from there
   */
  private Map<String, String> located(Map<String, String> environment, boolean discovered) {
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
