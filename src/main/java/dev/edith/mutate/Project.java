package dev.edith.mutate;

import dev.edith.change.FileWalk;
import dev.edith.change.Tree;
import dev.edith.git.Checkout;
import dev.edith.git.Repo;
import dev.edith.mutate.commands.ProjectFolder;
import dev.edith.text.Problem;
import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tree that a scenario of mutants will copy. Its paths are real and absolute. */
final class Project implements AutoCloseable {
  /** Becomes the top of the working copy. */
  final Path root;

  final @Nullable Repo repo;

  /** The user's current folder. */
  final Path here;

  /** Where the user's own commands are meant to run: here, unless that lies outside. */
  final Path home;

  /** The files and folders to mutate, and of a glob the folder that it starts in. */
  final List<Path> named = new ArrayList<>();

  /** What a working copy takes from the user's tree, besides a checkout. */
  final Set<Path> copies;

  final PathPatterns patterns = new PathPatterns();
  final ProjectFolder folder;

  private final MutantScenario.Request request;
  private @Nullable RunFolder runFolder;
  private @Nullable WorkingCopy scratch;

  /** The repository, or else the folder, that holds all the paths: the current one if it can be. */
  Project(MutantScenario.Request request, List<String> with) {
    this.request = request;
    here = real(request.folder(), ".");
    request.paths().forEach(path -> named.add(real(request.folder().resolve(baseOf(path)), path)));
    Path common =
        Stream.iterate(named.get(0), Path::getParent)
            .filter(each -> Files.isDirectory(each) && holdsNamed(each))
            .findFirst()
            .orElseThrow();
    repo =
        Repo.find(here, request.environment())
            .filter(found -> holdsNamed(found.root()))
            .or(() -> Repo.find(common, request.environment()))
            .orElse(null);
    Path plainRoot = holdsNamed(here) ? here : common;
    root = repo == null ? plainRoot : repo.root();
    home = here.startsWith(root) ? here : root;
    addPatterns();
    Set<Path> ignored = new TreeSet<>();
    for (String path : with) {
      Path file = here.resolve(path).normalize();
      if (!file.startsWith(root) || !Files.exists(file)) {
        throw Problem.missing(
            "--with: there is no " + path + " in " + root,
            "Name a file or folder of the project that Git ignores.");
      }
      ignored.add(file);
    }
    NavigableSet<Path> files = new TreeSet<>(list());
    named.stream()
        .filter(file -> Files.isRegularFile(file) && files.add(file))
        .forEach(ignored::add);
    copies = repo == null ? Set.of(root) : ignored;
    folder = new ProjectFolder(root, files, request.environment(), this::scratch);
  }

  private void addPatterns() {
    for (int i = 0; i < named.size(); i++) {
      String path = request.paths().get(i);
      patterns.include(root.relativize(named.get(i)), path.substring(baseOf(path).length()));
    }
    for (String glob : request.excluded()) {
      boolean absolute = glob.startsWith(root + "/");
      patterns.exclude(
          root.relativize(home), absolute ? home.relativize(Path.of(glob)).toString() : glob);
    }
  }

  /** The regular files that a working copy will have, but for installed dependencies. */
  private List<Path> list() {
    if (repo == null) {
      return FileWalk.files(root, this::isSearched).stream()
          .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
          .toList();
    }
    return Checkout.of(repo, null, each -> !isSearched(each)).files().stream()
        .filter(file -> file.type() == Tree.Type.FILE)
        .map(file -> root.resolve(file.path()))
        .toList();
  }

  private boolean isSearched(Path inner) {
    boolean installed = inner.endsWith("node_modules") || Files.exists(inner.resolve("pyvenv.cfg"));
    return !(installed || RunFolder.isRunFolder(inner))
        || named.stream().anyMatch(path -> path.startsWith(inner));
  }

  /** The copy in which to ask build tools. It is made when the first one is asked. */
  private WorkingCopy scratch() {
    if (scratch == null) {
      runFolder = RunFolder.open(null, request.environment(), false);
      scratch = new WorkingCopy(runFolder, request.environment(), request.cancellation(), 1);
      if (repo != null) {
        scratch.checkout(repo, null, List.of());
      }
      for (Path path : copies) {
        scratch.layers().copy(root, nameOf(root, path), null);
      }
    }
    return scratch;
  }

  static String nameOf(Path from, Path path) {
    return path.equals(from) ? "." : from.relativize(path).toString();
  }

  @Override
  public void close() {
    Optional.ofNullable(scratch).ifPresent(WorkingCopy::close);
    Optional.ofNullable(runFolder).ifPresent(RunFolder::close);
    Optional.ofNullable(repo).ifPresent(Repo::close);
  }

  /** All of a plain path, and of a glob the folders before its first wildcard. */
  private String baseOf(String path) {
    return Files.exists(request.folder().resolve(path)) ? path : PathPatterns.baseOf(path);
  }

  private boolean holdsNamed(Path outer) {
    return named.stream().allMatch(path -> path.startsWith(outer));
  }

  private static Path real(Path path, String name) {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException e) {
      throw Problem.missing(
          name + " does not exist", "Name the source files to mutate, or their folders.");
    } catch (IOException e) {
      throw Problem.io("read " + name, e);
    }
  }
}
