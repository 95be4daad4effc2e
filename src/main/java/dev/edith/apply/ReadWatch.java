package dev.edith.apply;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.text.Utf8;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.apache.commons.io.FilenameUtils;

/**
 * Finds the source files of a patch that a passing command never read in its working copy. Tests
 * that import the user's own tree pass whatever the patch says.
 *
 * <p>Each file's atime is set far back, so that the kernel moves it at the first read, under {@code
 * relatime} too. That costs no run. Only where the file system keeps no atimes does the command run
 * once more, with garbage in the files.
 */
public final class ReadWatch {
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000L);
  private static final byte[] GARBAGE = Utf8.encode(")]} edith garbage \1 <\"'{[(\n");
  private static final Pattern TEST =
      Pattern.compile("(?i:(^|[/._-])(tests?|spec)[/._-])|Tests?\\.");
  private static final int NAMES_SHOWN = 5;

  /** Nobody expects the tests to read documents or settings, so only these are watched. */
  private static final Set<String> CODE =
      Set.of(
          ("py pyx js mjs cjs jsx ts mts cts tsx vue svelte java kt scala groovy clj c h cc cpp cxx"
                  + " hh hpp m mm cs fs go rs swift zig rb php pl pm lua r jl ex exs erl hs ml dart"
                  + " sh bash zsh")
              .split(" "));

  private final WorkingCopy copy;
  private final Map<TreePath, Entry.File> unread = new TreeMap<>();
  private final boolean hasAtimes;

  /** Starts to watch what these changes, in this order, have written to the working copy. */
  public ReadWatch(WorkingCopy copy, List<FileChange> changes) {
    this.copy = copy;
    for (FileChange change : changes) {
      unread.remove(change.path());
      if (change.after() instanceof Entry.File file && isCode(change.path(), file.bytes())) {
        unread.put(change.path(), file);
      }
    }
    hasAtimes = unread.keySet().stream().limit(1).allMatch(this::recordsReads);
    rewind();
  }

  /** Runs an action whose own reading of the files does not count. */
  public void ignoring(Runnable action) {
    collect();
    action.run();
    rewind();
  }

  /**
   * The files that nothing has read. Call it before edith itself reads them.
   *
   * @param passesAgain runs the command once more, if that is the only way to tell
   */
  public List<TreePath> unread(BooleanSupplier passesAgain) {
    collect();
    return List.copyOf(hasAtimes ? unread.keySet() : unnoticed(passesAgain));
  }

  /** What to tell of files that were not read, of which there is at least one. */
  public static String warning(List<TreePath> paths) {
    List<String> shown = paths.stream().limit(NAMES_SHOWN).map(TreePath::toString).toList();
    int rest = paths.size() - shown.size();
    return "the command never read the patched "
        + String.join(", ", shown)
        + (rest > 0 ? " and " + rest + " more" : "")
        + ", so that change is untested: either no test loads it, or the tests load your own tree,"
        + " as after 'pip install -e' or 'npm link'";
  }

  /** One run tells only whether all were unread, so the tests, which surely run, are left out. */
  private List<TreePath> unnoticed(BooleanSupplier passesAgain) {
    List<TreePath> sources =
        unread.keySet().stream()
            .filter(path -> !TEST.matcher(path.toString()).find())
            .filter(this::isIntact)
            .toList();
    if (sources.isEmpty()) {
      return sources;
    }
    copy.layers().cover(draft -> sources.forEach(path -> draft.write(path, GARBAGE)));
    try {
      return passesAgain.getAsBoolean() ? sources : List.of();
    } finally {
      Map<TreePath, Entry.File> patched = new TreeMap<>(unread);
      patched.keySet().retainAll(sources);
      copy.layers().cover(draft -> patched.forEach(draft::put));
    }
  }

  private boolean isIntact(TreePath path) {
    return Objects.equals(copy.layers().tree().find(path), unread.get(path));
  }

  private void collect() {
    if (hasAtimes) {
      unread.keySet().removeIf(this::wasRead);
    }
  }

  private void rewind() {
    unread.keySet().forEach(this::rewind);
  }

  private void rewind(TreePath path) {
    try {
      Files.getFileAttributeView(
              path.under(copy.root()), BasicFileAttributeView.class, NOFOLLOW_LINKS)
          .setTimes(null, LONG_AGO, null);
    } catch (IOException e) {
      // Its atime stays recent, so it counts as read, and nothing false is said of it.
    }
  }

  private boolean wasRead(TreePath path) {
    try {
      Path file = path.under(copy.root());
      return !Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS)
          .lastAccessTime()
          .equals(LONG_AGO);
    } catch (IOException e) {
      // The command has moved or removed it.
      return true;
    }
  }

  private boolean recordsReads(TreePath path) {
    rewind(path);
    boolean rewound = !wasRead(path);
    try (InputStream in = Files.newInputStream(path.under(copy.root()))) {
      return rewound && in.read() >= 0 && wasRead(path);
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean isCode(TreePath path, byte[] bytes) {
    String extension = FilenameUtils.getExtension(path.name()).toLowerCase(Locale.ROOT);
    return bytes.length > 1 && (CODE.contains(extension) || (bytes[0] == '#' && bytes[1] == '!'));
  }
}
