package dev.edith.mutate;

import dev.edith.change.FileWalk;
import dev.edith.change.Tree;
import dev.edith.git.Repo;
import dev.edith.git.checkout.Checkout;
import dev.edith.text.Problem;
import dev.edith.workspace.Glob;
import dev.edith.workspace.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The tree that a scenario of mutants will copy. All paths are real and absolute.
 *
 * @param root becomes the top of the working copy
 * @param repo null outside a repository
 * @param here the user's current folder
 * @param named the files and folders to mutate, and of a glob the folder that it starts in
 */
record SourceProject(
    Path root, @Nullable Repo repo, Path here, List<Path> named, PathPatterns patterns)
    implements AutoCloseable {

  /** The repository, or else the folder, that holds all the paths: the current one if it can be. */
  static SourceProject around(
      List<String> paths, List<String> excluded, Path folder, Map<String, String> environment) {
    Path here = real(folder, ".");
    List<Path> named = new ArrayList<>();
    for (String path : paths) {
      String plain = isGlob(path, folder) ? PathPatterns.baseOf(path) : path;
      named.add(real(folder.resolve(plain), path));
    }
    Path common = Files.isDirectory(named.get(0)) ? named.get(0) : parent(named.get(0));
    while (!holds(common, named)) {
      common = parent(common);
    }
    Optional<Repo> repo = Repo.find(here, environment).filter(found -> holds(found.root(), named));
    repo = repo.isPresent() ? repo : Repo.find(common, environment);
    Path root = repo.map(Repo::root).orElse(holds(here, named) ? here : common);
    PathPatterns patterns = new PathPatterns();
    for (int i = 0; i < paths.size(); i++) {
      String path = paths.get(i);
      Path base = root.relativize(named.get(i));
      if (isGlob(path, folder)) {
        patterns.include(base, path.substring(PathPatterns.baseOf(path).length()));
      } else {
        patterns.includePath(base);
      }
    }
    Path home = root.relativize(here.startsWith(root) ? here : root);
    for (String glob : excluded) {
      patterns.exclude(
          home,
          glob.startsWith(root + "/")
              ? root.resolve(home).relativize(Path.of(glob)).toString()
              : glob);
    }
    return new SourceProject(root, repo.orElse(null), here, named, patterns);
  }

  /** The regular files that a working copy will have, but for installed dependencies. */
  NavigableSet<Path> list() {
    NavigableSet<Path> files = new TreeSet<>();
    if (repo == null) {
      FileWalk.files(root, this::isSearched).stream()
          .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
          .forEach(files::add);
      return files;
    }
    try (Checkout checkout = Checkout.of(repo, null, folder -> !isSearched(folder))) {
      checkout.files().stream()
          .filter(file -> file.type() == Tree.Type.FILE)
          .forEach(file -> files.add(root.resolve(file.path())));
    }
    return files;
  }

  /** The ignored files and folders that {@code --with} names, from the top. */
  List<Path> ignored(List<String> paths, Path folder) {
    List<Path> ignored = new ArrayList<>();
    for (String path : paths) {
      Path file = real(folder, ".").resolve(path).normalize();
      if (!file.startsWith(root) || !Files.exists(file)) {
        throw new Problem(Problem.Kind.MISSING_INPUT, "--with: there is no " + path + " in " + root)
            .hint("Name a file or folder of the project that Git ignores.");
      }
      ignored.add(root.relativize(file));
    }
    return ignored;
  }

  private boolean isSearched(Path folder) {
    boolean installed =
        folder.endsWith("node_modules") || Files.exists(folder.resolve("pyvenv.cfg"));
    return !(installed || RunFolder.isRunFolder(folder))
        || named.stream().anyMatch(path -> path.startsWith(folder));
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

  private static boolean isGlob(String path, Path folder) {
    return Glob.isPattern(path) && !Files.exists(folder.resolve(path));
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
