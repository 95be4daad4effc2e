package dev.edith.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.Entry;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * Reads and makes blobs, trees and commits, with ids of either length. The empty string stands for
 * no commit and no tree. New objects stay in memory until they are stored, and only one thread may
 * make them.
 */
public final class ObjectGraph {
  private static final Comparator<String> BY_BYTES =
      Comparator.comparing(Utf8::encode, Arrays::compareUnsigned);

  private static final int MOST_BYTES = 32 * Limits.MIB;

  private final Repo repo;
  private final Map<String, NewObject> unwritten = new LinkedHashMap<>();
  private final Map<String, SortedMap<String, TreeEntry>> trees = new ConcurrentHashMap<>();
  private long unwrittenBytes;

  public ObjectGraph(Repo repo) {
    this.repo = repo;
  }

  public String add(int type, byte[] content) {
    NewObject object = new NewObject(type, content);
    String id = object.id(repo.isSha256());
    unwritten.put(id, object);
    unwrittenBytes += content.length;
    return id;
  }

  /** Adds the content as it is, with no conversion. */
  public TreeEntry add(@Nullable Entry entry) {
    if (entry instanceof Entry.Submodule submodule) {
      return new TreeEntry(TreeEntry.GITLINK, submodule.commit());
    }
    return entry == null
        ? TreeEntry.NONE
        : new TreeEntry(entry.gitMode(), add(Constants.OBJ_BLOB, entry.bytes()));
  }

  /** Drops a new object that is not to be stored after all. */
  public void discard(String id) {
    unwritten.remove(id);
  }

  /** Whether it holds so much in memory that it is time to store that. */
  public boolean isFull() {
    return unwrittenBytes > MOST_BYTES;
  }

  /** Has git store the new objects. */
  public void store(GitProcess git) {
    if (!unwritten.isEmpty()) {
      byte[] pack =
          Io.get("pack objects", () -> NewObject.pack(unwritten.values(), repo.isSha256()));
      git.git("this", pack, "unpack-objects", "-q")
          .orThrow(Problem.Kind.IO, "cannot write the objects");
    }
    unwritten.clear();
    unwrittenBytes = 0;
  }

  public byte[] blob(TreeEntry entry) {
    return read(Constants.OBJ_BLOB, entry.id());
  }

  /** The file, link or submodule as Git stores it, or null for none. */
  public @Nullable Entry content(TreeEntry entry) {
    return entry.exists() && entry.submodule() == null
        ? entry.with(blob(entry))
        : entry.submodule();
  }

  public CommitTree treeOf(String commit) {
    return new CommitTree(this, commit.isEmpty() ? "" : headers(commit, "tree").get(0));
  }

  public List<String> parentsOf(String commit) {
    return headers(commit, "parent");
  }

  /** A tree's entries by name. A folder's ends in a slash, which is how Git sorts it. */
  SortedMap<String, TreeEntry> entries(String tree) {
    return trees.computeIfAbsent(tree, this::readTree);
  }

  String addTree(SortedMap<String, TreeEntry> entries) {
    ByteArrayOutputStream raw = new ByteArrayOutputStream();
    for (Map.Entry<String, TreeEntry> each : entries.entrySet()) {
      String mode = Integer.toOctalString(each.getValue().mode());
      int end = each.getKey().length() - (each.getKey().endsWith("/") ? 1 : 0);
      raw.writeBytes(Utf8.encode(mode + " " + each.getKey().substring(0, end) + "\0"));
      raw.writeBytes(HexFormat.of().parseHex(each.getValue().id()));
    }
    String id = add(Constants.OBJ_TREE, raw.toByteArray());
    trees.put(id, entries);
    return id;
  }

  /** Each entry reads "MODE NAME", a NUL and the bytes of the id. */
  private SortedMap<String, TreeEntry> readTree(String tree) {
    SortedMap<String, TreeEntry> entries = new TreeMap<>(BY_BYTES);
    byte[] raw = tree.isEmpty() ? new byte[0] : read(Constants.OBJ_TREE, tree);
    String text = new String(raw, ISO_8859_1);
    for (int at = 0; at < raw.length; ) {
      int space = text.indexOf(' ', at);
      int nul = text.indexOf('\0', space);
      int mode = Integer.parseInt(text, at, space, 8);
      at = nul + 1 + tree.length() / 2;
      TreeEntry entry = TreeEntry.of(mode, HexFormat.of().formatHex(raw, nul + 1, at));
      String slash = entry.mode() == TreeEntry.TREE ? "/" : "";
      entries.put(Utf8.decode(raw, space + 1, nul) + slash, entry);
    }
    return entries;
  }

  private List<String> headers(String commit, String name) {
    return Stream.of(Utf8.decode(read(Constants.OBJ_COMMIT, commit)).split("\n"))
        .takeWhile(line -> !line.isEmpty())
        .filter(line -> line.startsWith(name + " "))
        .map(line -> line.substring(name.length() + 1))
        .toList();
  }

  private byte[] read(int type, String id) {
    NewObject object = unwritten.get(id);
    return object != null ? object.content() : repo.read(Constants.typeString(type), id);
  }
}
