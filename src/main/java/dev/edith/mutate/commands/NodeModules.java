package dev.edith.mutate.commands;

import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the installed dependencies of a Node package, which Git ignores and its tests need. */
public final class NodeModules {
  private static final String NAME = "node_modules";

  /** How far below the top of a workspace its packages are sought. */
  private static final int DEPTH = 4;

  private NodeModules() {}

  /** Those in the folder and above it, and in a workspace those of all its packages. */
  public static Set<Path> of(Path folder, Path root) {
    Set<Path> found = new TreeSet<>();
    for (Path each : BuildFile.upwards(folder, root).toList()) {
      boolean workspace =
          Files.exists(each.resolve("pnpm-workspace.yaml"))
              || BuildFile.read(each.resolve("package.json")).contains("\"workspaces\"");
      search(each, workspace ? DEPTH : 0, found);
    }
    return found;
  }

  private static void search(Path folder, int depth, Set<Path> found) {
    if (Files.isDirectory(folder.resolve(NAME))) {
      found.add(folder.resolve(NAME));
    }
    if (depth == 0) {
      return;
    }
    try (Stream<Path> children = Files.list(folder)) {
      children
          .filter(child -> Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS))
          .filter(child -> !child.endsWith(NAME) && !child.getFileName().toString().startsWith("."))
          .forEach(child -> search(child, depth - 1, found));
    } catch (IOException e) {
      throw Problem.io("list " + folder, e);
    }
  }
}
