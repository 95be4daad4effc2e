package dev.edith.git;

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

  private Index() {}

  /** Each record that git lists reads "MARK MODE ID STAGE", a tab and the path. */
  public Index(GitProcess git) {
    for (String line : git.records("ls-files -svz --sparse")) {
      int tab = line.indexOf('\t');
      String path = line.substring(tab + 1);
      entries.put(path, new TreeEntry(Integer.parseInt(line, 2, 8, 8), line.substring(9, tab - 2)));
      conflict = line.charAt(tab - 1) == '0' ? conflict : path;
      if (line.charAt(0) != 'H') {
        marks.put(path, line.charAt(0));
      }
    }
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
}
