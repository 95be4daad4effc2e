package dev.edith.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Vite and its kin write caches into node_modules, which the sandbox refuses where that is a link
 * out of the working copy. So such a link becomes a folder, with a link to each package.
 */
final class LinkedModules {
  private static final Path NAME = Path.of("node_modules");
  private static final Pattern CACHE = Pattern.compile("\\.(cache|tmp|vite.*)");

  private LinkedModules() {}

  /** Takes the one at the top, and any among some paths from there. */
  static void unfold(Path root, Collection<Path> paths) throws IOException {
    Stream<Path> named = paths.stream().filter(each -> each.endsWith(NAME));
    for (Path path : Stream.concat(Stream.of(NAME), named).toList()) {
      Path link = root.resolve(path);
      if (Files.isSymbolicLink(link)
          && Files.isDirectory(link)
          && !link.toRealPath().startsWith(root)) {
        List<Path> entries = Folders.children(link.toRealPath());
        Files.delete(link);
        Files.createDirectory(link);
        for (Path entry : entries) {
          if (!CACHE.matcher(String.valueOf(entry.getFileName())).matches()) {
            Files.createSymbolicLink(link.resolve(entry.getFileName()), entry);
          }
        }
      }
    }
  }

  static boolean isEntry(Path path) {
    Path folder = path.getParent();
    return folder != null && folder.endsWith(NAME) && Files.isSymbolicLink(path);
  }
}
