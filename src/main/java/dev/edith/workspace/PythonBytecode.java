package dev.edith.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.function.IOConsumer;

/** Python's caches, which it trusts while a source keeps its size and its whole second. */
final class PythonBytecode {
  static final String FOLDER = "__pycache__";

  private final Path root;
  private final Set<Path> prefixes = new LinkedHashSet<>();

  PythonBytecode(Path root, Map<String, String> environment) {
    this.root = root;
    notice(environment);
    // The Python that comes with macOS keeps its caches here.
    Path apple = Path.of(environment.getOrDefault("HOME", "/"), "Library/Caches/com.apple.python");
    if (Files.isDirectory(apple)) {
      prefixes.add(apple);
    }
  }

  /** Learns where Python puts its caches under these variables. */
  void notice(Map<String, String> variables) {
    String prefix = variables.getOrDefault("PYTHONPYCACHEPREFIX", "");
    if (!prefix.isEmpty()) {
      prefixes.add(root.resolve(prefix));
    }
  }

  /** Removes what is cached for one source, pytest's variants included. */
  void forget(Path source) throws IOException {
    String name = String.valueOf(source.getFileName());
    if (!FilenameUtils.isExtension(name, "py", "pyw", "")) {
      return;
    }
    Path folder = Objects.requireNonNull(source.getParent());
    String stem =
        FilenameUtils.isExtension(name, "") ? name : FilenameUtils.removeExtension(name) + ".";
    if (forget(folder.resolve(FOLDER), stem)) {
      Folders.removeIfEmpty(folder.resolve(FOLDER));
    }
    for (Path prefix : prefixes) {
      forget(prefix.resolve(folder.subpath(0, folder.getNameCount())), stem);
    }
  }

  /** Likewise for every link, and every file with one of these names, at or below the paths. */
  void forgetBelow(List<Path> paths, Set<Path> names) throws IOException {
    for (Path path : paths) {
      if (Files.isSymbolicLink(path) || names.contains(path.getFileName())) {
        forget(path);
      } else if (!path.endsWith(FOLDER)) {
        forgetBelow(Folders.inside(path), names);
      }
    }
  }

  private static boolean forget(Path cache, String stem) throws IOException {
    List<Path> files =
        Folders.inside(cache).stream()
            .filter(file -> String.valueOf(file.getFileName()).startsWith(stem))
            .filter(file -> file.toString().endsWith(".pyc"))
            .toList();
    IOConsumer.forEach(files, Folders::remove);
    return !files.isEmpty();
  }
}
