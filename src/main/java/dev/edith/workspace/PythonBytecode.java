package dev.edith.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashSet;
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

  /** Likewise for every link, and every file with one of these names, at or below a path. */
  void forgetBelow(Path path, Set<Path> names) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      if (!path.endsWith(FOLDER) && Files.isReadable(path)) {
        IOConsumer.forEach(Folders.children(path), child -> forgetBelow(child, names));
      }
    } else if (Files.isSymbolicLink(path) || names.contains(path.getFileName())) {
      forget(path);
    }
  }

  private static boolean forget(Path cache, String stem) throws IOException {
    boolean found = false;
    if (Files.isDirectory(cache) && Files.isDirectory(cache, LinkOption.NOFOLLOW_LINKS)) {
      for (Path file : Folders.children(cache)) {
        String name = String.valueOf(file.getFileName());
        if (name.startsWith(stem) && name.endsWith(".pyc")) {
          Folders.beside(file, () -> Files.deleteIfExists(file));
          found = true;
        }
      }
    }
    return found;
  }
}
