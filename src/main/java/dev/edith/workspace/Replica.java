package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A worker's copy of a working copy. Mutants run only in replicas, so the original stays as it was
 * and is what a replica is put back to.
 */
public final class Replica {
  /** A path that both have, and how it looked here when it last was right. */
  private static final class Watched {
    final Path original;
    final Path file;
    final boolean folder;
    final boolean link;
    final long date;
    Map<String, Object> stamp = Map.of();

    /** Whether it lies among dependencies, such as node_modules. */
    boolean isDependency;

    /** Whether the unchanged command rewrites it. */
    boolean rewritten;

    Watched(Path original, Path file, PosixFileAttributes found) {
      this.original = original;
      this.file = file;
      this.folder = found.isDirectory();
      this.link = found.isSymbolicLink();
      this.date = found.lastModifiedTime().to(MICROSECONDS);
    }
  }

  private final WorkingCopy original;
  private final WorkingCopy copy;
  private final Map<Path, Watched> watched = new LinkedHashMap<>();
  private Leftovers leftovers;
  private Dependents dependents;
  private Predicate<Path> selection = path -> true;

  public Replica(WorkingCopy original, WorkingCopy copy) {
    this.original = original;
    this.copy = copy;
    copy.standFor(original);
    leftovers = new Leftovers(copy.root(), List.of(), path -> true, Set.of());
    dependents = new Dependents(original.root(), List.of());
  }

  public WorkingCopy copy() {
    return copy;
  }

  public WorkingCopy original() {
    return original;
  }

  public Predicate<Path> selection() {
    return selection;
  }

  /** The sources that a build might wrongly take to be unaffected by a change to these. */
  public Set<TreePath> dependentsOf(Collection<TreePath> changed) {
    return dependents.of(changed);
  }

  /**
   * Makes it equal to the original as that stands, mtimes included, copying only what differs.
   *
   * @param wanted which of the original's files and folders it is to have
   */
  public void mirror(Predicate<Path> wanted) {
    selection = wanted;
    original.unfoldLinkedModules();
    watched.clear();
    try {
      List<Watched> all = new ArrayList<>();
      List<Watched> stale = new ArrayList<>();
      Folders.ensure(copy.root(), copy.root());
      compare(original.root(), copy.root(), all, stale);
      ParallelIo.forEach(stale, this::fetch);
      for (int i = all.size() - 1; i >= 0; i--) {
        if (all.get(i).folder) {
          fetch(all.get(i));
        }
      }
      all.removeIf(each -> each.file.toString().contains("/" + PythonBytecode.FOLDER));
      ParallelIo.forEach(all, each -> each.stamp = stamp(each));
      List<Path> folders = new ArrayList<>(List.of(copy.root(), copy.temporaryFolder()));
      for (Watched each : all) {
        each.isDependency =
            isDependency(each.file.getParent())
                || (each.folder && Leftovers.holdsDependencies(each.file));
        watched.put(each.file, each);
        if (each.folder) {
          folders.add(each.file);
        }
      }
      leftovers =
          new Leftovers(
              copy.root(),
              folders,
              path -> watched.containsKey(path) || isCovered(path),
              watched.keySet().stream().map(Path::getFileName).collect(Collectors.toSet()));
      dependents =
          new Dependents(
              original.root(),
              all.stream()
                  .filter(each -> !each.isDependency && !each.folder && !each.link)
                  .map(each -> each.original)
                  .toList());
      Folders.remove(copy.temporaryFolder());
      Files.createDirectory(copy.temporaryFolder());
    } catch (IOException e) {
      throw Problem.io("copy the working copy for a worker", e);
    }
  }

  /** Sets mtimes, so that the next build does the work that changing these files would cause. */
  public void redate(Collection<TreePath> paths, Instant mtime) {
    try {
      for (TreePath path : paths) {
        if (copy.layers().tree().type(path) == Tree.Type.FILE) {
          copy.backing().redate(path.under(copy.root()), mtime);
        }
      }
    } catch (IOException e) {
      throw Problem.io("date a file in the working copy", e);
    }
    accept(paths);
  }

  /** Takes these paths to be right as they are. */
  public void accept(Collection<TreePath> paths) {
    for (TreePath path : paths) {
      Watched each = watched.get(path.under(copy.root()));
      if (each == null) {
        leftovers.recheckAbove(path.under(copy.root()));
      }
      // A mutant that removes a folder's last file removes the folder too.
      for (; each != null; each = watched.get(each.file.getParent())) {
        each.stamp = stamp(each);
      }
    }
  }

  /**
   * After a build: what it made is a cache, and so is what the baseline's rewrote, unless that is
   * of the kept state.
   */
  public void keepBuildOutputs(boolean ofBaseline) {
    Set<Path> kept = original.layers().keptPaths();
    for (Watched each : ofBaseline ? changed(true) : List.<Watched>of()) {
      if (!stamp(each).isEmpty() && !kept.contains(copy.root().relativize(each.file))) {
        watched.remove(each.file);
        leftovers.keep(each.file);
      }
    }
    Io.run("read a worker's files", () -> leftovers.keepBuildOutputs(ofBaseline));
  }

  /** Before the baseline of other commands, which may build other things. */
  public void expectCaches() {
    leftovers.expectCaches();
  }

  /** After a command that passed: what it built in the usual places is a cache. */
  public void keepKnownCaches() {
    Io.run("read a worker's files", () -> leftovers.keepKnownCaches());
  }

  /** After a command that builds: its programs and all else that it has compiled are caches. */
  public void keepPrograms() {
    Io.run("read a worker's files", () -> leftovers.keepPrograms());
  }

  /**
   * Puts back whatever a command changed or removed, and removes what it added, but for caches.
   *
   * <p>Such a file is dated now, so that what was built from its other content is stale. But one
   * that the baseline rewrites too is likely an output that was stale itself, and keeps its date.
   *
   * @param withDependencies whether to look at those too, which takes longer than a warm test
   */
  public void restore(boolean afterBaseline, boolean withDependencies) {
    List<Watched> changed = changed(withDependencies);
    changed.sort(
        Comparator.comparing((Watched each) -> each.date).thenComparing(each -> each.file));
    try {
      Folders.ensure(copy.root(), copy.root());
      Folders.ensure(copy.temporaryFolder(), copy.temporaryFolder());
      for (Watched each : changed) {
        each.rewritten |= afterBaseline;
        if (each.folder) {
          Folders.ensure(copy.root(), each.file);
        } else {
          copy.backing().vacate(each.file);
          fetch(each);
          if (!each.rewritten && Files.isRegularFile(each.file, NOFOLLOW_LINKS)) {
            Folders.dateNow(each.file);
          }
        }
      }
      for (Watched each : changed) {
        if (each.folder) {
          fetch(each);
        }
        each.stamp = stamp(each);
      }
      copy.resetHome();

      leftovers.remove(folder -> withDependencies || !isDependency(folder));
    } catch (IOException e) {
      throw Problem.io("restore a worker's files", e);
    }
  }

  /** The files and folders that last from one run to the next, Python's bytecode aside. */
  public List<Path> caches() {
    List<Path> caches = new ArrayList<>(leftovers.caches());
    if (Files.isDirectory(copy.outputFolder())) {
      caches.add(copy.outputFolder());
    }
    return caches;
  }

  /** Removes the bytecode of links, and of any copy of these files that a build made. */
  public void forgetCopies(Collection<TreePath> paths) {
    Set<Path> names = new HashSet<>();
    paths.stream()
        .map(TreePath::name)
        .filter(name -> name.endsWith(".py"))
        .forEach(name -> names.add(Path.of(name)));
    if (names.isEmpty()) {
      return;
    }
    try {
      List<Path> places = caches();
      watched.values().stream()
          .filter(each -> each.link || names.contains(each.file.getFileName()))
          .forEach(each -> places.add(each.file));
      for (Path place : places) {
        copy.backing().bytecode().forgetBelow(place, names);
      }
    } catch (IOException e) {
      throw Problem.io("remove Python's bytecode", e);
    }
  }

  /** Whether a mutant has put it there, or something inside it. */
  private boolean isCovered(Path path) {
    return copy.layers().onTop().stream()
        .anyMatch(
            change -> change.after() != null && change.path().under(copy.root()).startsWith(path));
  }

  private boolean isDependency(@Nullable Path path) {
    Watched each = watched.get(path);
    return each != null && each.isDependency;
  }

  private List<Watched> changed(boolean withDependencies) {
    List<Watched> changed = Collections.synchronizedList(new ArrayList<>());
    try {
      ParallelIo.forEach(
          watched.values().stream().filter(each -> withDependencies || !each.isDependency).toList(),
          each -> {
            if (!stamp(each).equals(each.stamp)) {
              changed.add(each);
            }
          });
    } catch (IOException e) {
      throw Problem.io("read a worker's files", e);
    }
    // Below a folder that was moved and linked to, files look the same but are not in place.
    Set<Path> lost = new HashSet<>();
    for (Watched each : changed) {
      if (each.folder && !Files.isDirectory(each.file, NOFOLLOW_LINKS)) {
        lost.add(each.file);
      }
    }
    if (lost.isEmpty()) {
      return changed;
    }
    Set<Watched> all = new HashSet<>(changed);
    for (Watched each : watched.values()) {
      if (lost.contains(each.file.getParent())) {
        all.add(each);
        lost.add(each.file);
      }
    }
    return new ArrayList<>(all);
  }

  /** No command can set the change time back. Empty if the path cannot be reached. */
  private static Map<String, Object> stamp(Watched each) {
    try {
      String names = each.folder ? "unix:mode" : "unix:ctime,lastModifiedTime";
      return Files.readAttributes(each.file, names, NOFOLLOW_LINKS);
    } catch (IOException e) {
      return Map.of();
    }
  }

  private void compare(Path from, Path to, List<Watched> all, List<Watched> stale)
      throws IOException {
    Set<Path> extra = new HashSet<>(Folders.children(to));
    for (Path child : Folders.children(from)) {
      Path twin = to.resolve(child.getFileName());
      PosixFileAttributes wanted = Folders.attributes(child);
      if (wanted == null || wanted.isOther() || !selection.test(child)) {
        continue;
      }
      PosixFileAttributes found = extra.remove(twin) ? Folders.attributes(twin) : null;
      Watched each = new Watched(child, twin, wanted);
      all.add(each);
      if (each.folder) {
        Folders.ensure(twin, twin);
        Folders.setMode(twin, Folders.OWNER_ALL);
        compare(child, twin, all, stale);
      } else if (found == null || !isSame(wanted, found)) {
        if (found != null) {
          copy.backing().vacate(twin);
        }
        stale.add(each);
      }
    }
    for (Path twin : extra) {
      Folders.remove(twin);
    }
  }

  private static boolean isSame(PosixFileAttributes a, PosixFileAttributes b) {
    return a.isRegularFile()
        && b.isRegularFile()
        && a.size() == b.size()
        && a.lastModifiedTime().to(MICROSECONDS) == b.lastModifiedTime().to(MICROSECONDS)
        && a.permissions().equals(b.permissions());
  }

  /** Copies a file or link into an empty place, or gives a folder its mode and date. */
  private void fetch(Watched each) throws IOException {
    copy.backing().cancellation().check();
    try {
      PosixFileAttributes found =
          Files.readAttributes(each.original, PosixFileAttributes.class, NOFOLLOW_LINKS);
      if (found.isDirectory()) {
        Files.setLastModifiedTime(each.file, found.lastModifiedTime());
        Folders.setMode(each.file, Folders.mode(found));
      } else if (found.isSymbolicLink()) {
        Path target = Files.readSymbolicLink(each.original);
        boolean inward = target.startsWith(original.root());
        Path own = inward ? copy.root().resolve(original.root().relativize(target)) : target;
        Folders.beside(each.file, () -> Files.createSymbolicLink(each.file, own));
      } else {
        Folders.beside(each.file, () -> Files.copy(each.original, each.file, COPY_ATTRIBUTES));
      }
    } catch (NoSuchFileException e) {
      // A server that RUN started may remove its own files at any time.
      if (Files.exists(each.original, NOFOLLOW_LINKS)) {
        throw e;
      }
    }
  }
}
