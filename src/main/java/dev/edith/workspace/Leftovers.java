package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.eclipse.jgit.ignore.IgnoreNode;

/**
 * Removes the files that commands add to a worker's folder and TMPDIR, so that no run sees what
 * another left. Caches stay, so that builds are incremental: what {@code build:} made, and what a
 * command that builds too has left in the usual places.
 */
public final class Leftovers {
  /** Tools' own folders, in which no test writes. */
  private static final Set<String> PRIVATE =
      Set.of(".gradle", ".kotlin", "CMakeFiles", "maven-status", ".build", ".zig-cache");

  /** Compiled code, by the name of the folder that holds it and its own. */
  private static final Pattern OUTPUT =
      Pattern.compile(
          "target/((test-)?classes|generated-(test-)?sources|scala-[\\d.]+|streams|\\.rustc_info\\.json|CACHEDIR\\.TAG)"
              + "|build/(classes|generated|resources|kotlin)|obj/(Debug|Release)"
              + "|.*/(CMakeCache\\.txt|\\.ninja_(deps|log)|.*\\.(o|lo|a|gch|pch|class))");

  private final Path root;
  private final WorkingCopy copy;
  private final Set<Path> originals;

  /** The folders in which new files are sought. */
  private final Set<Path> folders;

  private final Set<Path> caches = new HashSet<>();
  private final Map<Path, IgnoreNode> ignoreFiles = new HashMap<>();
  private boolean knowsCaches;

  /** The {@code originals} belong in the copy, and the {@code folders} are among them. */
  Leftovers(WorkingCopy copy, List<Path> folders, Set<Path> originals) {
    this.copy = copy;
    this.root = copy.root();
    this.originals = originals;
    this.folders = new HashSet<>(folders);
  }

  /** Dependencies are many, and tests do not write among them. */
  static boolean holdsDependencies(Path folder) {
    return folder.endsWith("node_modules") || Files.exists(folder.resolve("pyvenv.cfg"));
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
  void keepBuildOutputs(boolean ofBaseline) {
    added(folder -> true).stream()
        .filter(path -> ofBaseline || caches.contains(path.getParent()))
        .forEach(this::keepTree);
  }

  /** Before the baseline of other commands, which may build other things. */
  public void expectCaches() {
    knowsCaches = false;
  }

  /**
   * After a command that passed: what it built in the usual places is a cache. Only the first such
   * command may add to them, and not to compiled code that is a cache already.
   */
  public void keepKnownCaches() {
    if (!knowsCaches) {
      for (Path path : added(folder -> !(caches.contains(folder) && isOutput(folder)))) {
        boolean ignored = isIgnored(path);
        keepKnown(path, each -> ignored && isOutput(each));
      }
    }
    knowsCaches = true;
  }

  /** After a command that builds: its programs and all else that it has compiled are caches. */
  public void keepPrograms() {
    for (Path path : added(folder -> true)) {
      keepKnown(
          path, each -> isOutput(each) || (Files.isRegularFile(each) && Files.isExecutable(each)));
    }
  }

  /** Removes what is new, without entering the folders that fail the test. */
  void remove(Predicate<Path> searched) throws IOException {
    for (Path path : added(searched)) {
      Folders.remove(path);
    }
  }

  private List<Path> added(Predicate<Path> searched) {
    List<Path> added = new ArrayList<>();
    Deque<Path> open = new ArrayDeque<>(List.of(root, copy.temporaryFolder));
    while (!open.isEmpty()) {
      // Nothing is found through a link that a command put in place of a folder.
      for (Path path : Folders.inside(open.pop())) {
        if (folders.contains(path) && searched.test(path)) {
          open.add(path);
        } else if (!originals.contains(path) && !caches.contains(path) && !isExempt(path)) {
          added.add(path);
        }
      }
    }
    return added;
  }

  /** Whether it is Python's bytecode, or a mutant has put it there or something inside it. */
  private boolean isExempt(Path path) {
    return path.endsWith(PythonBytecode.FOLDER)
        || copy.layers().onTop().stream()
            .anyMatch(
                change -> change.after() != null && change.path().under(root).startsWith(path));
  }

  /** What the tests later write into a folder of the build must still go. */
  private void keepTree(Path path) {
    caches.add(path);
    if (Files.isDirectory(path, NOFOLLOW_LINKS) && !isOpaque(path)) {
      folders.add(path);
      Folders.inside(path).forEach(this::keepTree);
    }
  }

  /** Keeps the known caches at or below a path, and the folders on the way to them. */
  private boolean keepKnown(Path path, Predicate<Path> isKnown) {
    if (!path.startsWith(root)) {
      return false;
    } else if (isOpaque(path) || isKnown.test(path)) {
      keepTree(path);
      if (path.endsWith("test-classes")) {
        forgetTestOutputs(path);
      }
      return true;
    }
    boolean holdsAny = false;
    for (Path child : Folders.inside(path)) {
      holdsAny |= keepKnown(child, isKnown);
    }
    if (holdsAny) {
      caches.add(path);
      folders.add(path);
    }
    return holdsAny;
  }

  /** Tests like to write beside their classes and their copied resources. */
  private void forgetTestOutputs(Path folder) {
    Set<Path> names = originals.stream().map(Path::getFileName).collect(Collectors.toSet());
    caches.removeIf(
        file ->
            file.startsWith(folder)
                && Files.isRegularFile(file)
                && !names.contains(file.getFileName())
                && !file.toString().matches("(?s).*(\\.class|/META-INF/.*)"));
  }

  /** Whether it lies among dependencies or is a tool's own folder, and so is kept unseen. */
  private boolean isOpaque(Path path) {
    String name = String.valueOf(path.getFileName());
    // Tests may write into Cargo's target and into pytest's cache, although both are tagged.
    boolean isTagged =
        Files.exists(path.resolve("CACHEDIR.TAG"))
            && !Files.exists(path.resolve(".rustc_info.json"))
            && !name.equals(".pytest_cache");
    return isTagged
        || PRIVATE.contains(name)
        || Files.exists(path.resolve(".fingerprint"))
        || Stream.iterate(
                path, each -> each.startsWith(root) && !each.equals(root), Path::getParent)
            .anyMatch(Leftovers::holdsDependencies);
  }

  /** Whether Git would ignore it, or a folder above it. The copy need not be a repository. */
  private boolean isIgnored(Path path) {
    Path parent = path.getParent();
    if (parent == null || !parent.startsWith(root)) {
      return false;
    }
    boolean isFolder = Files.isDirectory(path, NOFOLLOW_LINKS);
    for (Path folder = parent;
        folder != null && folder.startsWith(root);
        folder = folder.getParent()) {
      IgnoreNode rules = ignoreFiles.computeIfAbsent(folder, Leftovers::ignoreRules);
      Boolean ignored = rules.checkIgnored(folder.relativize(path).toString(), isFolder);
      if (ignored != null) {
        return ignored || isIgnored(parent);
      }
    }
    return isIgnored(parent);
  }

  private static IgnoreNode ignoreRules(Path folder) {
    String rules =
        Folders.settings(folder.resolve(".git/info/exclude"))
            + "\n"
            + Folders.settings(folder.resolve(".gitignore"));
    return new IgnoreNode(rules.lines().map(FastIgnoreRule::new).toList());
  }

  /** Whether it is compiled code, or a folder of that. */
  private static boolean isOutput(Path path) {
    int names = path.getNameCount();
    // A list of dependencies lies beside its object file.
    boolean isDepfile =
        Files.isRegularFile(path)
            && path.toString().endsWith(".d")
            && Files.exists(Path.of(path.toString().replaceFirst("(\\.o)?\\.d$", ".o")));
    return isDepfile
        || (names >= 2 && OUTPUT.matcher(path.subpath(names - 2, names).toString()).matches());
  }
}
