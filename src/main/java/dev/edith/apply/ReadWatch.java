package dev.edith.apply;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.text.Printable;
import dev.edith.text.Utf8;
import dev.edith.workspace.AccessTimes;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.apache.commons.io.FilenameUtils;

/**
 * Finds the source files of a patch that a passing command never read in its working copy. Tests
 * that import the user's own tree pass whatever the patch says.
 *
 * <p>{@link AccessTimes} cost no run. They tell nothing where the file system keeps none, or where
 * the command ran {@code git status}, which reads every file. Only then does the command run once
 * more, with garbage in the files, which soon ends a command that does load them.
 */
public final class ReadWatch {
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
  private final Map<TreePath, Entry.File> sources = new TreeMap<>();
  private final Path gitIndex;

  /** The files whose atime has not moved so far. */
  private final Set<Path> untouched = new HashSet<>();

  private final boolean hasAtimes;
  private final boolean hasIndex;

  /** Starts to watch what these changes, in this order, have written to the working copy. */
  public ReadWatch(WorkingCopy copy, List<FileChange> changes) {
    this.copy = copy;
    for (FileChange change : changes) {
      sources.remove(change.path());
      if (change.after() instanceof Entry.File file && isCode(change.path(), file.bytes())) {
        sources.put(change.path(), file);
      }
    }
    sources.keySet().forEach(path -> untouched.add(path.under(copy.root())));
    hasAtimes = untouched.stream().limit(1).allMatch(AccessTimes::recordsReads);
    gitIndex = copy.root().resolve(".git/index");
    hasIndex = !sources.isEmpty() && Files.exists(gitIndex);
    if (hasIndex) {
      untouched.add(gitIndex);
    }
    untouched.forEach(AccessTimes::rewind);
  }

  /** Runs an action whose own reading of the files does not count. */
  public void ignoring(Runnable action) {
    untouched.removeIf(AccessTimes::wasRead);
    action.run();
    untouched.forEach(AccessTimes::rewind);
  }

  /** The files that nothing has read, by another run if need be. Call it before reading them. */
  public List<TreePath> unread(BooleanSupplier passesAgain) {
    untouched.removeIf(file -> !hasAtimes || AccessTimes.wasRead(file));
    Set<TreePath> unread = new TreeSet<>(sources.keySet());
    unread.removeIf(path -> !untouched.contains(path.under(copy.root())));
    if (!hasAtimes || (hasIndex && !untouched.contains(gitIndex))) {
      Map<TreePath, Entry.File> doubtful = new TreeMap<>(sources);
      // One run tells only whether all were unread, so the tests, which surely ran, are left out.
      doubtful
          .keySet()
          .removeIf(
              path ->
                  unread.contains(path) || TEST.matcher(path.toString()).find() || !isIntact(path));
      if (!doubtful.isEmpty() && passesWithGarbage(doubtful, passesAgain)) {
        unread.addAll(doubtful.keySet());
      }
    }
    return List.copyOf(unread);
  }

  /** No language takes this: it closes what was never opened, and opens what it never closes. */
  public static byte[] garbage() {
    return Utf8.encode(")]} edith garbage \1 <\"'{[(\n");
  }

  /** What to tell of files that were not read, of which there is at least one. */
  public static String warning(List<TreePath> paths) {
    return "the command never read the patched "
        + Printable.some(paths, NAMES_SHOWN)
        + ", so that change is untested: either no test loads it, or the tests load your own tree,"
        + " as after 'pip install -e' or 'npm link'";
  }

  private boolean passesWithGarbage(Map<TreePath, Entry.File> files, BooleanSupplier passesAgain) {
    copy.layers().cover(draft -> files.keySet().forEach(path -> draft.write(path, garbage())));
    try {
      return passesAgain.getAsBoolean();
    } finally {
      copy.layers().cover(draft -> files.forEach(draft::put));
    }
  }

  private boolean isIntact(TreePath path) {
    return Objects.equals(copy.layers().tree().find(path), sources.get(path));
  }

  /** Whether a file has the extension of a programming language. */
  public static boolean isCode(TreePath path) {
    return CODE.contains(FilenameUtils.getExtension(path.name()).toLowerCase(Locale.ROOT));
  }

  /** Whether a path looks like that of a test's source. */
  public static boolean isTestCode(String path) {
    return TEST.matcher(path).find() && isCode(TreePath.of(path));
  }

  private static boolean isCode(TreePath path, byte[] bytes) {
    return bytes.length > 1 && (isCode(path) || (bytes[0] == '#' && bytes[1] == '!'));
  }
}
