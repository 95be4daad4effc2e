package dev.edith.workspace;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** A worker's copy of a working copy. Mutants run only here, and it is reset to the original. */
public final class Replica {
  /** A path that both have, and how it looked here when it last was right. */
  private static final class Watched {
    final Incoming source;
    final Path file;

    /** Whether it lies among dependencies, such as node_modules. */
    final boolean isDependency;

    Map<String, Object> accepted = Map.of();

    /** Whether the unchanged command rewrites it. */
    boolean rewritten;

    Watched(Incoming source, Path file, boolean isDependency) {
      this.source = source;
      this.file = file;
      this.isDependency = isDependency;
    }

    boolean is(Tree.Type type) {
      return source.type() == type;
    }

    void accept() {
      accepted = stamp();
    }

    /** No command can set the change time back. */
    Map<String, Object> stamp() {
      return Folders.stamp(
          file, is(Tree.Type.FOLDER) ? "unix:mode" : "unix:ctime,lastModifiedTime");
    }
  }

  private final WorkingCopy original;
  private final WorkingCopy copy;
  private final Path root;

  /** Each folder comes before what it holds. */
  private final Map<Path, Watched> watched = new LinkedHashMap<>();

  private final WholeSeconds seconds;
  private Leftovers leftovers;
  private @Nullable Dependents dependents;
  private Predicate<Path> selection = path -> true;

  public Replica(WorkingCopy original, WorkingCopy copy) {
    this.original = original;
    this.copy = copy;
    root = copy.root();
    copy.standFor(original);
    seconds = new WholeSeconds(copy);
    leftovers = new Leftovers(copy, List.of(), Set.of());
  }

  public WorkingCopy original() {
    return original;
  }

  public Predicate<Path> selection() {
    return selection;
  }

  /** What commands have added to it. */
  public Leftovers leftovers() {
    return leftovers;
  }

  /** The sources that a build might wrongly take to be unaffected by a change to these. */
  public Set<TreePath> dependentsOf(Collection<TreePath> changed) {
    if (dependents == null && !changed.isEmpty()) {
      Stream<Watched> own = ofType(Tree.Type.FILE).filter(each -> !each.isDependency);
      dependents = new Dependents(own.map(each -> each.source).toList());
    }
    return dependents == null ? Set.of() : dependents.of(changed);
  }

  /** Makes it equal to the wanted files of the original, mtimes included, copying what differs. */
  public void mirror(Predicate<Path> wanted) {
    selection = wanted;
    dependents = null;
    original.unfoldLinkedModules();
    watched.clear();
    List<Incoming> stale = new ArrayList<>();
    try {
      Folders.remove(copy.temporaryFolder);
      Files.createDirectory(copy.temporaryFolder);
      Folders.ensure(root, root);
      compare(original.root(), root, stale);
      copy.backing.receive(stale, true);
    } catch (IOException e) {
      throw Problem.io("copy the working copy for a worker", e);
    }
    watched.keySet().removeIf(file -> file.toString().contains("/" + PythonBytecode.FOLDER));
    watched.values().parallelStream().forEach(Watched::accept);
    List<Path> folders = ofType(Tree.Type.FOLDER).map(each -> each.file).toList();
    leftovers = new Leftovers(copy, folders, watched.keySet());
  }

  /** Sees to it that any build tool will take the next edit to be newer than its outputs. */
  public void beforeEdit() {
    seconds.backdate(this::caches);
  }

  /** Sets mtimes, so that the next build does the work that changing these files would cause. */
  public void redate(Collection<TreePath> paths) {
    for (TreePath path : paths) {
      beforeEdit();
      if (copy.layers().tree().type(path) == Tree.Type.FILE) {
        Io.run("date " + path, () -> copy.backing.redate(path.under(root)));
      }
    }
    accept(paths);
  }

  /** Takes these paths to be right as they are. */
  public void accept(Collection<TreePath> paths) {
    for (TreePath path : paths) {
      Watched each = watched.get(path.under(root));
      // A mutant that removes a folder's last file removes the folder too.
      for (; each != null; each = watched.get(each.file.getParent())) {
        each.accept();
      }
    }
  }

  /** After a build: what it made is a cache, as is any ignored file that the baseline's rewrote. */
  public void keepBuildOutputs(boolean ofBaseline) {
    Set<Path> kept = original.layers().keptPaths();
    for (Watched each : ofBaseline ? changed(true) : List.<Watched>of()) {
      if (!each.stamp().isEmpty() && !kept.contains(each.source.path())) {
        watched.remove(each.file);
        leftovers.keep(each.file);
      }
    }
    leftovers.keepBuildOutputs(ofBaseline);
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
    try {
      Folders.ensure(root, root);
      Folders.ensure(copy.temporaryFolder, copy.temporaryFolder);
      for (Watched each : changed) {
        beforeEdit();
        each.rewritten |= afterBaseline;
        if (!each.is(Tree.Type.FOLDER)) {
          copy.backing.vacate(each.file);
        }
      }
      for (boolean keepDates : changed.stream().map(each -> each.rewritten).distinct().toList()) {
        Stream<Watched> alike = changed.stream().filter(each -> each.rewritten == keepDates);
        copy.backing.receive(alike.map(each -> each.source).toList(), keepDates);
      }
      changed.forEach(Watched::accept);
      copy.resetHome();
      leftovers.remove(folder -> withDependencies || !isDependency(folder));
    } catch (IOException e) {
      throw Problem.io("restore a worker's files", e);
    }
  }

  /** The files and folders that last from one run to the next, Python's bytecode aside. */
  public List<Path> caches() {
    List<Path> caches = new ArrayList<>(leftovers.caches());
    if (Files.isDirectory(copy.outputFolder)) {
      caches.add(copy.outputFolder);
    }
    return caches;
  }

  /** Removes the bytecode of links, and of any copy of these files that a build made. */
  public void forgetCopies(Collection<TreePath> paths) {
    Set<Path> names =
        paths.stream()
            .map(TreePath::name)
            .filter(name -> name.endsWith(".py"))
            .map(Path::of)
            .collect(Collectors.toSet());
    if (!names.isEmpty()) {
      List<Path> places = caches();
      watched.values().stream()
          .filter(each -> each.is(Tree.Type.LINK) || names.contains(each.file.getFileName()))
          .forEach(each -> places.add(each.file));
      Io.run("remove Python's bytecode", () -> copy.backing.bytecode().forgetBelow(places, names));
    }
  }

  private Stream<Watched> ofType(Tree.Type type) {
    return watched.values().stream().filter(each -> each.is(type));
  }

  private boolean isDependency(Path path) {
    Watched each = watched.get(path);
    return each != null && each.isDependency;
  }

  private List<Watched> changed(boolean withDependencies) {
    List<Watched> changed =
        watched.values().parallelStream()
            .filter(each -> withDependencies || !each.isDependency)
            .filter(each -> !each.stamp().equals(each.accepted))
            .toList();
    // Below a folder that was moved and linked to, files look the same but are not in place.
    List<Watched> all = new ArrayList<>(changed);
    for (Watched lost : changed) {
      if (lost.is(Tree.Type.FOLDER) && Files.isSymbolicLink(lost.file)) {
        watched.values().stream().filter(each -> each.file.startsWith(lost.file)).forEach(all::add);
      }
    }
    return all.stream().distinct().toList();
  }

  /** Watches all below a folder, removes what differs here, and lists what must be copied. */
  private void compare(Path from, Path to, List<Incoming> stale) throws IOException {
    Set<Path> extra = new HashSet<>(Folders.inside(to));
    for (Path child : Folders.children(from)) {
      Path twin = to.resolve(child.getFileName());
      PosixFileAttributes wanted = Folders.attributes(child);
      if (wanted == null || wanted.isOther() || !selection.test(child)) {
        continue;
      }
      Incoming source = new Incoming(root.relativize(twin), child, wanted);
      if (wanted.isSymbolicLink()) {
        Path target = Files.readSymbolicLink(child);
        boolean inward = target.startsWith(original.root());
        source =
            source.linkingTo(
                (inward ? root.resolve(original.root().relativize(target)) : target).toString());
      }
      boolean isDependency =
          isDependency(to) || (wanted.isDirectory() && Leftovers.holdsDependencies(child));
      watched.put(twin, new Watched(source, twin, isDependency));
      PosixFileAttributes found = extra.remove(twin) ? Folders.attributes(twin) : null;
      if (wanted.isDirectory()) {
        if (found != null) {
          Folders.ensure(twin, twin);
        }
        stale.add(source);
        compare(child, twin, stale);
      } else if (found == null || !isSame(wanted, found)) {
        if (found != null) {
          Folders.remove(twin);
        }
        stale.add(source);
      }
    }
    IOConsumer.forEach(extra, Folders::remove);
  }

  private static boolean isSame(PosixFileAttributes a, PosixFileAttributes b) {
    return a.isRegularFile()
        && b.isRegularFile()
        && a.size() == b.size()
        && a.lastModifiedTime().to(MICROSECONDS) == b.lastModifiedTime().to(MICROSECONDS)
        && a.permissions().equals(b.permissions());
  }
}
