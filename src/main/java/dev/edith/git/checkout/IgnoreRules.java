package dev.edith.git.checkout;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.ignore.IgnoreNode;

/** The ignore files of a folder tree, each read when it is first needed. */
public final class IgnoreRules {
  private final Path root;
  private final List<IgnoreNode> outer = new ArrayList<>();
  private final Map<String, IgnoreNode> byFolder = new HashMap<>();

  /** {@code outerFiles} hold where no .gitignore decides, the earlier before the later. */
  public IgnoreRules(Path root, List<Path> outerFiles) throws IOException {
    this.root = root;
    for (Path file : outerFiles) {
      outer.add(read(file));
    }
  }

  /** Whether a rule ignores this path or any folder above it. */
  public boolean ignores(Path file) throws IOException {
    for (Path each = file;
        each != null && each.startsWith(root) && !each.equals(root);
        each = each.getParent()) {
      if (matches(root.relativize(each).toString(), Files.isDirectory(each, NOFOLLOW_LINKS))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a rule ignores this very path. */
  boolean matches(String path, boolean folder) throws IOException {
    for (int end = path.length(); end > 0; ) {
      end = path.lastIndexOf('/', end - 2) + 1;
      String prefix = path.substring(0, end);
      IgnoreNode node = byFolder.get(prefix);
      if (node == null) {
        node = read(root.resolve(prefix + ".gitignore"));
        byFolder.put(prefix, node);
      }
      Boolean ignored = node.checkIgnored(path.substring(end), folder);
      if (ignored != null) {
        return ignored;
      }
    }
    for (IgnoreNode node : outer) {
      Boolean ignored = node.checkIgnored(path, folder);
      if (ignored != null) {
        return ignored;
      }
    }
    return false;
  }

  private static IgnoreNode read(Path file) throws IOException {
    IgnoreNode node = new IgnoreNode();
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        node.parse(in);
      }
    }
    return node;
  }
}
