package dev.edith.git.convert;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.config.GitConfig;
import dev.edith.text.Problem;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts between a file in the work tree and its blob, in the steps and order that git does. */
public final class Conversion {
  private final GitConfig config;
  private final ObjectGraph graph;
  private final Attributes attributes;
  private final Filters filters;

  /** The attributes are those of {@code tree}. */
  public Conversion(Repo repo, ObjectGraph graph, Tree tree, GitProcess programs) {
    this.config = repo.config();
    this.graph = graph;
    this.attributes = new Attributes(repo, tree, programs);
    this.filters = new Filters(config, programs);
  }

  public boolean isFiltered(TreePath path) {
    return valueOf(attributes.of(path), "filter") != null;
  }

  public boolean isActive(TreePath path) {
    return !differsOnlyInLineEnds(path) || LineEnds.of(attributes.of(path), config).converts();
  }

  /** Whether the file that a checkout writes may differ from its blob. */
  public boolean changesOnCheckout(TreePath path) {
    LineEnds ends = LineEnds.of(attributes.of(path), config);
    return !differsOnlyInLineEnds(path) || (ends.converts() && ends.crlf());
  }

  /** Whether the path has neither a filter, nor an encoding, nor {@code ident}. */
  public boolean differsOnlyInLineEnds(TreePath path) {
    Map<String, String> set = attributes.of(path);
    return valueOf(set, "filter") == null
        && valueOf(set, "working-tree-encoding") == null
        && !hasIdent(set);
  }

  /** Whether {@code git add} would store the entry as this tree entry. */
  public boolean matches(TreePath path, Entry entry, TreeEntry treeEntry) {
    return entry.gitMode() == treeEntry.mode()
        && (graph.blobId(entry.bytes()).equals(treeEntry.id())
            || graph.blobId(convert(path, entry, treeEntry, false)).equals(treeEntry.id()));
  }

  /** The blob for an entry, at a path where Git has so far stored {@code old}. */
  public byte[] toGit(TreePath path, Entry entry, @Nullable TreeEntry old) {
    return convert(path, entry, old, true);
  }

  /** What a checkout would write for a file or link. */
  public Entry toWorkTree(TreePath path, int mode, byte[] blob) {
    if (mode == TreeEntry.LINK) {
      return TreeEntry.content(mode, blob);
    }
    Map<String, String> set = attributes.of(path);
    byte[] bytes = hasIdent(set) ? withIdent(blob, "$Id: " + graph.blobId(blob) + " $") : blob;
    bytes = LineEnds.of(set, config).toWorkTree(bytes);
    String encoding = valueOf(set, "working-tree-encoding");
    bytes = encoding == null ? bytes : new WorkTreeEncoding(path, encoding).toWorkTree(bytes);
    String driver = valueOf(set, "filter");
    return TreeEntry.content(
        mode, driver == null ? bytes : filters.run(driver, "smudge", path, bytes));
  }

  private byte[] convert(TreePath path, Entry entry, @Nullable TreeEntry old, boolean storing) {
    byte[] bytes = entry.bytes();
    if (entry instanceof Entry.Link) {
      return bytes;
    }
    Map<String, String> set = attributes.of(path);
    String driver = valueOf(set, "filter");
    bytes = driver == null ? bytes : filters.run(driver, "clean", path, bytes);
    String encoding = valueOf(set, "working-tree-encoding");
    bytes = encoding == null ? bytes : new WorkTreeEncoding(path, encoding).toGit(bytes);
    LineEnds ends = LineEnds.of(set, config);
    boolean normalizes = ends.normalizes(bytes) && !(ends.guesses() && isStoredWithCrlf(old));
    byte[] normal = normalizes ? LineEnds.toGit(bytes) : bytes;
    if (storing && isSafeCrlf() && !Arrays.equals(ends.toWorkTree(normal), bytes)) {
      throw new Problem(Problem.Kind.REFUSED, "a checkout would change the line ends of " + path)
          .inFile(path.toString())
          .hint("core.safecrlf forbids that. Use " + (ends.crlf() ? "CRLF" : "LF") + " there.");
    }
    return hasIdent(set) ? withIdent(normal, "$Id$") : normal;
  }

  private boolean isStoredWithCrlf(@Nullable TreeEntry old) {
    return old != null && old.isFile() && LineEnds.isTextWithCrlf(graph.blob(old.id()));
  }

  private boolean isSafeCrlf() {
    return config.booleanOr("core.safecrlf", "false", "warn").equals("true");
  }

  private static boolean hasIdent(Map<String, String> set) {
    return Attributes.SET.equals(set.get("ident"));
  }

  private static byte[] withIdent(byte[] bytes, String keyword) {
    return new String(bytes, ISO_8859_1)
        .replaceAll("\\$Id(?::[^$\n]*+)?\\$", keyword.replace("$", "\\$"))
        .getBytes(ISO_8859_1);
  }

  private static @Nullable String valueOf(Map<String, String> set, String name) {
    String value = set.getOrDefault(name, "");
    boolean none =
        value.isEmpty() || value.equals(Attributes.SET) || value.equals(Attributes.UNSET);
    return none ? null : value;
  }
}
