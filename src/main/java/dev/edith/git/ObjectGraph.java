package dev.edith.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.io.function.IOConsumer;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * Reads and derives trees and commits, with ids of either length. New objects stay in memory until
 * {@link #flush}. Not for use by several threads.
 */
public final class ObjectGraph {
  private final Store store;
  private final Map<String, NewObject> unwritten = new LinkedHashMap<>();

  /**
   * Each tree's tree entries under their {@link #key}s, a folder's with a slash, as Git sorts them.
   */
  private final Map<String, SortedMap<String, TreeEntry>> trees = new HashMap<>();

  private long unwrittenBytes;

  public ObjectGraph(Store store) {
    this.store = store;
  }

  /** A path with one character per byte, which sorts as it does in Git. */
  private static String key(String path) {
    return new String(Utf8.encode(path), ISO_8859_1);
  }

  private static String path(String key) {
    return Utf8.decode(key.getBytes(ISO_8859_1));
  }

  public String add(int type, byte[] content) {
    NewObject object = new NewObject(type, content);
    String id = object.id(store.sha256);
    unwritten.put(id, object);
    unwrittenBytes += content.length;
    return id;
  }

  /** Drops a new object that is not to be written after all. */
  public void discard(String id) {
    unwritten.remove(id);
  }

  public long unwrittenBytes() {
    return unwrittenBytes;
  }

  public String blobId(byte[] content) {
    return new NewObject(Constants.OBJ_BLOB, content).id(store.sha256);
  }

  public byte[] blob(String id) {
    return read(Constants.OBJ_BLOB, id);
  }

  /** Hands the new objects over to be stored, each after those that it refers to. */
  public void flush(IOConsumer<Collection<NewObject>> writer) throws IOException {
    if (!unwritten.isEmpty()) {
      writer.accept(unwritten.values());
    }
    unwritten.clear();
    unwrittenBytes = 0;
  }

  /** The tree of a commit. Here and below, the empty string stands for no commit and no tree. */
  public String treeOf(String commit) {
    return commit.isEmpty() ? "" : headers(commit, "tree ").get(0);
  }

  public List<String> parentsOf(String commit) {
    return headers(commit, "parent ");
  }

  public @Nullable TreeEntry find(String tree, String path) {
    String key = key(path);
    SortedMap<String, TreeEntry> treeEntries = treeEntries(tree);
    int start = 0;
    for (int slash; (slash = key.indexOf('/', start)) >= 0; start = slash + 1) {
      treeEntries = treeEntries(idOf(treeEntries.get(key.substring(start, slash + 1))));
    }
    TreeEntry file = treeEntries.get(key.substring(start));
    return file != null ? file : treeEntries.get(key.substring(start) + "/");
  }

  /** Like {@link #find}, but a folder counts as nothing. */
  public @Nullable TreeEntry findFile(String tree, String path) {
    TreeEntry treeEntry = find(tree, path);
    return treeEntry == null || treeEntry.isTree() ? null : treeEntry;
  }

  /** The files that differ between two trees, as the second has them; null where it has none. */
  public SortedMap<String, @Nullable TreeEntry> difference(String from, String to) {
    SortedMap<String, @Nullable TreeEntry> found = new TreeMap<>();
    collect("", from, to, found);
    return found;
  }

  /** The changes that setting these entries would make to a tree's files, as Git stores them. */
  public List<FileChange> changes(String tree, Map<String, @Nullable TreeEntry> edits) {
    List<FileChange> changes = new ArrayList<>();
    edits.forEach(
        (path, after) -> {
          TreeEntry before = findFile(tree, path);
          if (!Objects.equals(before, after)) {
            changes.add(new FileChange(TreePath.of(path), content(before), content(after)));
          }
        });
    return changes;
  }

  private @Nullable Entry content(@Nullable TreeEntry treeEntry) {
    return treeEntry == null || TreeEntry.isSubmodule(treeEntry)
        ? TreeEntry.submodule(treeEntry)
        : TreeEntry.content(treeEntry.mode(), blob(treeEntry.id()));
  }

  /** The tree that results from setting files, or removing those that are null. */
  public String edit(String tree, Map<String, @Nullable TreeEntry> edits) {
    SortedMap<String, @Nullable TreeEntry> keyed = new TreeMap<>();
    for (Map.Entry<String, @Nullable TreeEntry> edit : edits.entrySet()) {
      keyed.put(key(edit.getKey()), edit.getValue());
    }
    return addTree(edited(tree, keyed, 0));
  }

  private SortedMap<String, TreeEntry> edited(
      String tree, SortedMap<String, @Nullable TreeEntry> edits, int start) {
    SortedMap<String, TreeEntry> treeEntries = new TreeMap<>(treeEntries(tree));
    String done = "";
    for (Map.Entry<String, @Nullable TreeEntry> edit : edits.entrySet()) {
      String key = edit.getKey();
      int slash = key.indexOf('/', start);
      String name = key.substring(start, slash < 0 ? key.length() : slash + 1);
      TreeEntry treeEntry = edit.getValue();
      if (name.equals(done)) {
        continue;
      }
      if (slash >= 0) {
        String folder = key.substring(0, slash);
        SortedMap<String, TreeEntry> inner =
            edited(
                idOf(treeEntries.get(name)), edits.subMap(folder + "/", folder + "0"), slash + 1);
        treeEntry = inner.isEmpty() ? null : new TreeEntry(TreeEntry.TREE, addTree(inner));
      }
      if (treeEntry == null) {
        treeEntries.remove(name);
      } else {
        treeEntries.put(name, treeEntry);
      }
      done = name;
    }
    return treeEntries;
  }

  private void collect(
      String prefix, String from, String to, Map<String, @Nullable TreeEntry> found) {
    TreeSet<String> names = new TreeSet<>(treeEntries(from).keySet());
    names.addAll(treeEntries(to).keySet());
    for (String name : names) {
      TreeEntry before = treeEntries(from).get(name);
      TreeEntry after = treeEntries(to).get(name);
      if (Objects.equals(before, after)) {
        continue;
      }
      if (name.endsWith("/")) {
        collect(prefix + name, idOf(before), idOf(after), found);
      } else {
        found.put(path(prefix + name), after);
      }
    }
  }

  private String addTree(SortedMap<String, TreeEntry> treeEntries) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, TreeEntry> entry : treeEntries.entrySet()) {
      TreeEntry treeEntry = entry.getValue();
      String name = entry.getKey();
      text.append(Integer.toOctalString(treeEntry.mode())).append(' ');
      text.append(name, 0, name.length() - (treeEntry.isTree() ? 1 : 0)).append('\0');
      text.append(new String(HexFormat.of().parseHex(treeEntry.id()), ISO_8859_1));
    }
    String id = add(Constants.OBJ_TREE, text.toString().getBytes(ISO_8859_1));
    trees.put(id, treeEntries);
    return id;
  }

  private SortedMap<String, TreeEntry> treeEntries(String tree) {
    SortedMap<String, TreeEntry> treeEntries = trees.get(tree);
    if (treeEntries == null) {
      treeEntries = new TreeMap<>();
      byte[] raw = tree.isEmpty() ? new byte[0] : read(Constants.OBJ_TREE, tree);
      String text = new String(raw, ISO_8859_1);
      for (int at = 0; at < raw.length; ) {
        int space = text.indexOf(' ', at);
        int nul = text.indexOf('\0', space);
        int mode = Integer.parseInt(text, at, space, 8);
        at = nul + 1 + tree.length() / 2;
        TreeEntry treeEntry = TreeEntry.of(mode, HexFormat.of().formatHex(raw, nul + 1, at));
        treeEntries.put(
            text.substring(space + 1, nul) + (treeEntry.isTree() ? "/" : ""), treeEntry);
      }
      trees.put(tree, treeEntries);
    }
    return treeEntries;
  }

  private List<String> headers(String commit, String name) {
    String text = new String(read(Constants.OBJ_COMMIT, commit), ISO_8859_1);
    List<String> values = new ArrayList<>();
    for (int at = 0, end; (end = text.indexOf('\n', at)) > at; at = end + 1) {
      if (text.startsWith(name, at)) {
        values.add(text.substring(at + name.length(), end));
      }
    }
    return values;
  }

  private byte[] read(int type, String id) {
    NewObject object = unwritten.get(id);
    return object != null ? object.content() : store.read(type, id);
  }

  private static String idOf(@Nullable TreeEntry treeEntry) {
    return treeEntry == null ? "" : treeEntry.id();
  }
}
