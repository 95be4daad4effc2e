package dev.edith.mutate;

import dev.edith.git.Repo;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The tree that a scenario of mutants will copy. All paths are real and absolute.
 *
 * @param root becomes the top of the working copy
 * @param repo null outside a repository
 * @param here the user's current folder
 * @param named the files and folders to mutate
 */
record Project(Path root, @Nullable Repo repo, Path here, List<Path> named)
    implements AutoCloseable {

  /** The repository, or else the folder, that holds all the paths: the current one if it can be. */
  static Project around(List<String> paths, Path folder, Map<String, String> environment) {
    Path here = real(folder, ".");
    List<Path> named = new ArrayList<>();
    paths.forEach(path -> named.add(real(folder.resolve(path), path)));
    Path common = Files.isDirectory(named.get(0)) ? named.get(0) : parent(named.get(0));
    while (!holds(common, named)) {
      common = parent(common);
    }
    Optional<Repo> repo = Repo.find(here, environment).filter(found -> holds(found.root(), named));
    repo = repo.isPresent() ? repo : Repo.find(common, environment);
    Path root = repo.map(Repo::root).orElse(holds(here, named) ? here : common);
    return new Project(root, repo.orElse(null), here, named);
  }

  /** The folder in which the user's own commands are meant to run. */
  Path home() {
    return here.startsWith(root) ? here : root;
  }

  /** The path from the top of the working copy; empty for the top itself. */
  String relative(Path path) {
    return root.relativize(path).toString();
  }

  @Override
  public void close() {
    if (repo != null) {
      repo.close();
    }
  }

  private static boolean holds(Path folder, List<Path> paths) {
    return paths.stream().allMatch(path -> path.startsWith(folder));
  }

  private static Path parent(Path path) {
    return Objects.requireNonNull(path.getParent());
  }

  private static Path real(Path path, String name) {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException e) {
      throw new Problem(Problem.Kind.MISSING_INPUT, name + " does not exist")
          .hint("Name the source files to mutate, or their folders.");
    } catch (IOException e) {
      throw Problem.io("read " + name, e);
    }
  }
}
