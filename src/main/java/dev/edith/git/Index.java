package dev.edith.git;

import dev.edith.text.Io;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The entries of the index, as they were when it was read. */
public final class Index {
  /** That of a folder which is no repository. */
  public static final Index EMPTY = new Index();

  /** The folders of a sparse index end in a slash. */
  private final NavigableMap<String, TreeEntry> entries = new TreeMap<>();

  /** By the letter of {@code git ls-files -v}, where that is not the ordinary H. */
  private final Map<String, Character> marks = new HashMap<>();

  private @Nullable String conflict;

  private Object stamp = "";

  private Index() {}

  public Index(Repo repo) {
    stamp = stamp(repo);
    parse(
        Utf8.decode(repo.reader(false).pipe(GitProcess.NO_INPUT, "ls-files", "-svz", "--sparse")));
  }

  /** This, unless git has replaced the file since. Reading a large one takes long. */
  public Index current(Repo repo) {
    return stamp.equals(stamp(repo)) ? this : new Index(repo);
  }

  /** Some path that has an unresolved conflict. */
  public @Nullable String conflict() {
    return conflict;
  }

  public TreeEntry get(String path) {
    return entries.getOrDefault(path, TreeEntry.NONE);
  }

  public Collection<String> paths() {
    return entries.keySet();
  }

  public Collection<String> below(String folder) {
    // '0' is the character after '/'.
    return entries.subMap(folder + "/", folder + "0").keySet();
  }

  /** Whether the path, or a folder of a sparse index above it, is marked skip-worktree. */
  public boolean skipsWorkTree(String path) {
    String above = entries.floorKey(path);
    boolean inSparseFolder = above != null && above.endsWith("/") && path.startsWith(above);
    return inSparseFolder || marks(path).contains("--skip-worktree");
  }

  /** The options of {@code git update-index} that give an entry its marks. */
  public List<String> marks(String path) {
    return switch (marks.getOrDefault(path, 'H')) {
      case 'S' -> List.of("--skip-worktree");
      case 'h' -> List.of("--assume-unchanged");
      case 's' -> List.of("--skip-worktree", "--assume-unchanged");
      default -> List.of();
    };
  }

  /** Each record reads "MARK MODE ID STAGE", a tab and the path. */
  private void parse(String listing) {
    for (int at = 0, end; (end = listing.indexOf('\0', at)) > 0; at = end + 1) {
      int tab = listing.indexOf('\t', at);
      String path = listing.substring(tab + 1, end);
      int mode = Integer.parseInt(listing, at + 2, at + 8, 8);
      entries.put(path, new TreeEntry(mode, listing.substring(at + 9, tab - 2)));
      conflict = listing.charAt(tab - 1) == '0' ? conflict : path;
      if (listing.charAt(at) != 'H') {
        marks.put(path, listing.charAt(at));
      }
    }
  }

  private static Object stamp(Repo repo) {
    Path file = repo.layout().index();
    return Files.exists(file)
        ? Io.get("read the index", () -> Files.readAttributes(file, "unix:ino,ctime,size"))
        : "";
  }
}
