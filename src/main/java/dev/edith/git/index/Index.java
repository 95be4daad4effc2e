package dev.edith.git.index;

import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A copy of an index in memory. Entries that are not set keep every byte and flag. */
public final class Index {
  private final Path source;
  private final byte[] bytes;
  private final long writtenSecond;
  private final int idBytes;
  private final boolean ignoresStat;
  private final IndexFile file;

  /** By key. The stages of a conflict follow it with a NUL and their number. */
  private final NavigableMap<String, IndexEntry> entries = new TreeMap<>();

  private final Set<String> changedFolders = new HashSet<>();
  private @Nullable String conflict;

  private Index(Repo repo, Path source) throws IOException {
    boolean exists = Files.exists(source);
    this.source = source;
    this.writtenSecond = exists ? Files.getLastModifiedTime(source).to(TimeUnit.SECONDS) : 1;
    this.bytes = exists ? Files.readAllBytes(source) : new byte[0];
    this.idBytes = repo.isSha256() ? 32 : 20;
    this.ignoresStat = repo.config().isOn("core.ignoreStat", false);
    this.file = IndexFile.parse(bytes, idBytes, repo.layout().gitDir());
    for (IndexEntry entry : file.entries()) {
      entries.put(entry.stage() == 0 ? entry.key : entry.key + '\0' + entry.stage(), entry);
      conflict = entry.stage() == 0 ? conflict : ObjectGraph.path(entry.key);
    }
  }

  public static Index of(Repo repo) {
    return read(repo, repo.layout().index());
  }

  public static Index read(Repo repo, Path file) {
    try {
      return new Index(repo, file);
    } catch (IOException e) {
      throw Problem.io("read the index", e);
    }
  }

  /** Whether the file is still as it was read. */
  public boolean isCurrent() throws IOException {
    return Arrays.equals(bytes, Files.exists(source) ? Files.readAllBytes(source) : new byte[0]);
  }

  /** Some path that has an unresolved conflict. */
  public @Nullable String conflict() {
    return conflict;
  }

  public @Nullable IndexEntry entry(String path) {
    return entries.get(ObjectGraph.key(path));
  }

  public @Nullable TreeEntry treeEntry(String path) {
    IndexEntry entry = entry(path);
    return entry == null ? null : entry.treeEntry();
  }

  /** The paths below a folder. */
  public List<String> below(String folder) {
    String key = ObjectGraph.key(folder);
    List<String> paths = new ArrayList<>();
    for (IndexEntry entry : entries.subMap(key + "/", key + "0").values()) {
      paths.add(ObjectGraph.path(entry.key));
    }
    return paths;
  }

  /** Every path. The folders of a sparse index end in a slash. */
  public List<String> paths() {
    return entries.values().stream().map(entry -> ObjectGraph.path(entry.key)).toList();
  }

  /** Whether a sparse index has a single entry for a folder above the path. */
  public boolean isInSparseFolder(String path) {
    for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      if (entry(path.substring(0, slash + 1)) != null) {
        return true;
      }
    }
    return false;
  }

  /**
   * Sets an entry, or removes it.
   *
   * @param matching the file, if it is known to hold this treeEntry
   */
  public void set(String path, @Nullable TreeEntry treeEntry, @Nullable Path matching)
      throws IOException {
    String key = ObjectGraph.key(path);
    IndexEntry old = entries.remove(key);
    if (treeEntry != null) {
      IndexEntry entry = IndexEntry.of(key, treeEntry);
      entry = old == null ? entry : entry.markedAs(old);
      entry = ignoresStat && matching != null ? entry.assumedUnchanged() : entry;
      entries.put(key, matching == null ? entry : entry.withStatOf(matching));
    }
    if (old == null || old.isIntentToAdd() || !old.treeEntry().equals(treeEntry)) {
      changedFolders.add("");
      for (int slash = key.indexOf('/'); slash >= 0; slash = key.indexOf('/', slash + 1)) {
        changedFolders.add(key.substring(0, slash + 1));
      }
    }
  }

  /** The paths at which the index differs from a tree's files. */
  public Set<String> pathsUnlike(Map<String, @Nullable TreeEntry> files) {
    Set<String> paths = new TreeSet<>(paths());
    paths.addAll(files.keySet());
    paths.removeIf(
        path -> Objects.equals(treeEntry(path), files.get(path)) || isInSparseFolder(path));
    return paths;
  }

  /** Makes the index hold exactly a tree's files, as {@code git reset} does. */
  public void resetTo(Map<String, @Nullable TreeEntry> files) throws IOException {
    for (String path : pathsUnlike(files)) {
      set(path, files.get(path), null);
    }
  }

  /** Writes a new file, for the caller to put in place. */
  public void writeTo(Path target) throws IOException {
    Map<String, byte[]> extensions = new LinkedHashMap<>(file.extensions());
    byte[] cachedTrees = extensions.get("TREE");
    if (cachedTrees != null) {
      extensions.put("TREE", IndexFile.forget(cachedTrees, changedFolders, idBytes));
    }
    List<IndexEntry> sorted = new ArrayList<>(entries.values());
    Files.write(target, new IndexFile(file.version(), sorted, extensions).toBytes(idBytes));
    // git trusts stat data only if its mtime is older than the index ("racy git"). Setting the
    // index's mtime back keeps racily clean entries racy, without reading their files here.
    long now = Files.getLastModifiedTime(target).to(TimeUnit.SECONDS);
    long date = now;
    for (IndexEntry entry : sorted) {
      date = entry.modifiedSecond() < writtenSecond ? date : Math.min(date, entry.modifiedSecond());
    }
    if (date < now) {
      Files.setLastModifiedTime(target, FileTime.from(date, TimeUnit.SECONDS));
    }
  }
}
