package dev.edith.git;

import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.util.FS;
import org.jspecify.annotations.Nullable;

/** The entries of the index, as they were when it was read. */
public final class Index {
  private static final String SKIP = "--skip-worktree";
  private static final String ASSUME = "--assume-unchanged";

  private final Path file;
  private final Object stamp;

  /** The folders of a sparse index end in a slash. */
  private final NavigableMap<String, TreeEntry> entries = new TreeMap<>();

  /** The letter by which {@code git ls-files -v} marks an entry that is not an ordinary one. */
  private final Map<String, Character> marks = new HashMap<>();

  private @Nullable String conflict;

  /** Without a git that will read it, JGit does, which knows no split or sparse index. */
  public Index(Repo repo) {
    file = repo.layout().index();
    try {
      stamp = stamp();
      GitProcess git = repo.programs(new Cancellation());
      Subprocess.Exit exit = git.isInstalled() ? git.run("", "ls-files", "-svz", "--sparse") : null;
      if (exit != null && exit.code() == 0) {
        parse(Utf8.decode(exit.out()));
      } else {
        readWithoutGit();
      }
    } catch (IOException e) {
      throw Problem.io("read the index", e).hint("Install git, and see what 'git status' says.");
    }
  }

  /** Whether the file is still the one that was read. */
  public boolean isCurrent() throws IOException {
    return stamp.equals(stamp());
  }

  /** Some path that has an unresolved conflict. */
  public @Nullable String conflict() {
    return conflict;
  }

  public @Nullable TreeEntry get(String path) {
    return entries.get(path);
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
    return marks(above != null && above.endsWith("/") && path.startsWith(above) ? above : path)
        .contains(SKIP);
  }

  /** The options of {@code git update-index} that give an entry its marks. */
  public List<String> marks(String path) {
    return switch (marks.getOrDefault(path, 'H')) {
      case 'S' -> List.of(SKIP);
      case 'h' -> List.of(ASSUME);
      case 's' -> List.of(SKIP, ASSUME);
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

  private void readWithoutGit() throws IOException {
    JGitSetup.ensure();
    DirCache cache = DirCache.read(file.toFile(), FS.DETECTED);
    for (DirCacheEntry entry : cache.getEntriesWithin("")) {
      TreeEntry stored = new TreeEntry(entry.getRawMode(), entry.getObjectId().name());
      entries.put(Utf8.decode(entry.getRawPath()), stored);
    }
  }

  private Object stamp() throws IOException {
    return Files.exists(file) ? Files.readAttributes(file, "fileKey,lastModifiedTime,size") : "";
  }
}
