package dev.edith.git.checkout;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.text.Io;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jgit.ignore.IgnoreNode;

/** The ignore files of a folder tree, each read when it is first needed. */
public final class IgnoreRules {
  private final Path root;
  private final List<IgnoreNode> outer;
  private final Map<String, IgnoreNode> byFolder = new HashMap<>();

  /** {@code outerFiles} hold where no .gitignore decides, the earlier before the later. */
  public IgnoreRules(Path root, List<Path> outerFiles) {
    this.root = root;
    outer = outerFiles.stream().map(IgnoreRules::read).toList();
  }

  /** Whether a rule ignores this path, which lies below the root, or any folder above it. */
  public boolean ignores(Path file) {
    return Stream.iterate(file, each -> !each.equals(root), Path::getParent)
        .anyMatch(
            each ->
                matches(root.relativize(each).toString(), Files.isDirectory(each, NOFOLLOW_LINKS)));
  }

  /** Whether a rule ignores this very path. */
  boolean matches(String path, boolean folder) {
    Boolean ignored = null;
    for (int end = path.length(); end > 0 && ignored == null; ) {
      end = path.lastIndexOf('/', end - 2) + 1;
      IgnoreNode node =
          byFolder.computeIfAbsent(
              path.substring(0, end), above -> read(root.resolve(above + ".gitignore")));
      ignored = node.checkIgnored(path.substring(end), folder);
    }
    for (IgnoreNode node : outer) {
      ignored = ignored != null ? ignored : node.checkIgnored(path, folder);
    }
    return ignored != null && ignored;
  }

  private static IgnoreNode read(Path file) {
    IgnoreNode node = new IgnoreNode();
    if (Files.isRegularFile(file)) {
      Io.run("read " + file, () -> node.parse(new ByteArrayInputStream(Files.readAllBytes(file))));
    }
    return node;
  }
}
