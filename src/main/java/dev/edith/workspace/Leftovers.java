package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.git.checkout.IgnoreRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Removes the files that commands add to a worker's folder and TMPDIR, so that no run sees what
 * another left. Caches stay, so that builds are incremental: what {@code build:} made, and the
 * {@link KnownCaches} of a command that builds too.
 */
final class Leftovers {
  private static final FileTime UNLISTED = FileTime.fromMillis(Long.MIN_VALUE);

  private final Path root;
  private final Predicate<Path> isOriginal;

  /** The names of the original files. */
  private final Set<Path> names;

  /** The folders in which new files are sought, each with its mtime when it was last listed. */
  private final Map<Path, FileTime> folders = new LinkedHashMap<>();

  private final Set<Path> caches = new HashSet<>();

  /** The folders of compiled code that are caches already, so that what is new in them is not. */
  private final Set<Path> outputs = new HashSet<>();

  private boolean knowsCaches;

  Leftovers(Path root, Collection<Path> folders, Predicate<Path> isOriginal, Set<Path> names) {
    this.names = names;
    this.root = root;
    this.isOriginal = isOriginal;
    folders.forEach(folder -> this.folders.put(folder, UNLISTED));
  }

  /** Dependencies are many, and tests do not write among them. */
  static boolean holdsDependencies(Path folder) {
    return folder.endsWith("node_modules") || Files.exists(folder.resolve("pyvenv.cfg"));
  }

  /** Lists the folders above a path again, even if their mtimes are unchanged. */
  void recheckAbove(Path path) {
    for (Path folder = path.getParent(); folder != null; folder = folder.getParent()) {
      folders.computeIfPresent(folder, (same, mtime) -> UNLISTED);
    }
  }

  /** Takes a file to be a cache from now on. */
  void keep(Path file) {
    caches.add(file);
  }

  /** The files and folders that are caches, without what is inside those. */
  List<Path> caches() {
    return caches.stream().filter(path -> !caches.contains(path.getParent())).toList();
  }

  /** After a build. A mutant's may add to the baseline's output folders, but not make new ones. */
  void keepBuildOutputs(boolean ofBaseline) throws IOException {
    for (Path path : added(folder -> ofBaseline || caches.contains(folder))) {
      keepTree(path);
    }
  }

  void expectCaches() {
    knowsCaches = false;
  }

  /** After a command that passed. Only the first such may add to the folders that are caches. */
  void keepKnownCaches() throws IOException {
    if (!knowsCaches) {
      IgnoreRules rules = new IgnoreRules(root, List.of(root.resolve(".git/info/exclude")));
      for (Path path : added(folder -> folder.startsWith(root) && !outputs.contains(folder))) {
        boolean ignored = rules.ignores(path);
        keepKnown(path, each -> ignored && KnownCaches.isOutput(each));
      }
    }
    knowsCaches = true;
  }

  void keepPrograms() throws IOException {
    for (Path path : added(folder -> folder.startsWith(root))) {
      keepKnown(
          path,
          each ->
              KnownCaches.isOutput(each)
                  || (Files.isRegularFile(each) && Files.isExecutable(each)));
    }
  }

  /** Removes what is new in the folders that pass the test. */
  void remove(Predicate<Path> searched) throws IOException {
    for (Path folder : changedFolders(searched)) {
      for (Path path : added(folder)) {
        Folders.remove(path);
      }
      // The kernel's clock moves in ticks, within which a new file would leave the mtime as it is.
      Folders.dateNow(folder);
      folders.put(folder, Files.getLastModifiedTime(folder));
    }
  }

  private List<Path> added(Predicate<Path> searched) throws IOException {
    List<Path> all = new ArrayList<>();
    for (Path folder : changedFolders(searched)) {
      all.addAll(added(folder));
    }
    return all;
  }

  private List<Path> added(Path folder) throws IOException {
    List<Path> found =
        Files.isDirectory(folder, NOFOLLOW_LINKS) && Files.isReadable(folder)
            ? Folders.children(folder)
            : new ArrayList<>();
    found.removeIf(
        path ->
            isOriginal.test(path) || caches.contains(path) || path.endsWith(PythonBytecode.FOLDER));
    return found;
  }

  private List<Path> changedFolders(Predicate<Path> searched) throws IOException {
    List<Path> changed = new ArrayList<>();
    // Nothing is removed through a link that a command put in place of a folder.
    Set<Path> lost = new HashSet<>();
    for (Map.Entry<Path, FileTime> each : folders.entrySet()) {
      Path folder = each.getKey();
      if (!searched.test(folder)) {
        continue;
      }
      PosixFileAttributes found =
          lost.contains(folder.getParent()) ? null : Folders.attributes(folder);
      if (found == null || !found.isDirectory() || !Files.isExecutable(folder)) {
        lost.add(folder);
      } else if (!found.lastModifiedTime().equals(each.getValue())) {
        changed.add(folder);
      }
    }
    return changed;
  }

  /** What the tests later write into a folder of the build must still go. */
  private void keepTree(Path path) throws IOException {
    caches.add(path);
    if (Files.isDirectory(path, NOFOLLOW_LINKS) && !isOpaque(path)) {
      folders.put(path, UNLISTED);
      if (KnownCaches.isOutput(path)) {
        outputs.add(path);
      }
      for (Path child : Folders.children(path)) {
        outputs.addAll(outputs.contains(path) ? List.of(child) : List.of());
        keepTree(child);
      }
    }
  }

  /** Keeps the known caches at or below a path, and the folders on the way to them. */
  private boolean keepKnown(Path path, Predicate<Path> isOutput) throws IOException {
    if (isOpaque(path) || isOutput.test(path)) {
      keepTree(path);
      if (path.endsWith("test-classes")) {
        caches.removeIf(file -> file.startsWith(path) && isTestOutput(file));
      }
      return true;
    }
    boolean holdsAny = false;
    if (Files.isDirectory(path, NOFOLLOW_LINKS) && Files.isReadable(path)) {
      for (Path child : Folders.children(path)) {
        holdsAny |= keepKnown(child, isOutput);
      }
    }
    if (holdsAny) {
      caches.add(path);
      folders.put(path, UNLISTED);
    }
    return holdsAny;
  }

  /** Tests like to write beside their classes and their copied resources. */
  private boolean isTestOutput(Path file) {
    return Files.isRegularFile(file)
        && !names.contains(file.getFileName())
        && !file.toString().matches("(?s).*(\\.class|/META-INF/.*)");
  }

  private boolean isOpaque(Path path) {
    for (Path each = path;
        each != null && each.startsWith(root) && !each.equals(root);
        each = each.getParent()) {
      if (holdsDependencies(each)) {
        return true;
      }
    }
    return KnownCaches.isPrivate(path);
  }
}
