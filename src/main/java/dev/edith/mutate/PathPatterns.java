package dev.edith.mutate;

import dev.edith.text.Problem;
import dev.edith.workspace.Glob;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The paths and globs that choose source files. All paths start at the top of the tree. */
public final class PathPatterns {
  /** The top of the tree. */
  static final Path TOP = Path.of("");

  /** One path or glob. Its {@code base} is the part before the first wildcard, if any. */
  private record Include(String text, Path base, @Nullable PathMatcher glob) {
    boolean covers(Path file) {
      return glob == null ? base.equals(TOP) || file.startsWith(base) : matchesOrAbove(glob, file);
    }
  }

  private final List<Include> includes = new ArrayList<>();
  private final List<PathMatcher> excludes = new ArrayList<>();

  public static PathPatterns everything() {
    PathPatterns all = new PathPatterns();
    all.includePath(TOP);
    return all;
  }

  /** Adds a path, whatever characters it has. */
  public void includePath(Path path) {
    includes.add(new Include(path.equals(TOP) ? "." : path.toString(), path, null));
  }

  /** Adds a path or a glob that starts in {@code folder}. */
  public void include(Path folder, String text) {
    Path whole = inside(folder, text);
    if (Glob.isPattern(text)) {
      Path base = inside(folder, baseOf(text));
      includes.add(new Include(text, base, matcher(whole.toString(), text)));
    } else {
      includePath(whole);
    }
  }

  /** As in .gitignore, a pattern without a slash excludes files and folders at any depth. */
  public void exclude(Path folder, String text) {
    String trimmed = text.replaceFirst("/+$", "");
    if (trimmed.isEmpty()) {
      throw Problem.usage("this excludes nothing", "Name a file, a folder or a glob.");
    }
    String pattern = trimmed.contains("/") ? inside(folder, trimmed).toString() : "**/" + trimmed;
    excludes.add(matcher(pattern, text));
    excludes.add(path -> path.toString().equals(pattern));
  }

  /** The folders of a glob that come before its first wildcard. */
  static String baseOf(String glob) {
    return glob.replaceFirst("(?s)[^/]*[*?\\[{].*", "");
  }

  /** Where the search that finds a file starts, if any does. Of several, the nearest. */
  Optional<Path> baseFor(Path file) {
    return includes.stream().filter(it -> it.covers(file)).map(Include::base).max(Path::compareTo);
  }

  void requireMatches(Collection<Path> files) {
    for (Include include : includes) {
      if (files.stream().noneMatch(include::covers)) {
        throw Problem.missing(
            "the working copy has no file at " + include.text,
            "Paths start at the top of the working copy, which a 'checkout:' or a"
                + " 'copy:' above must fill.");
      }
    }
  }

  boolean excludes(Path file) {
    return excludes.stream().anyMatch(glob -> matchesOrAbove(glob, file));
  }

  private static boolean matchesOrAbove(PathMatcher glob, Path file) {
    return Stream.iterate(file, Objects::nonNull, Path::getParent).anyMatch(glob::matches);
  }

  private static Path inside(Path folder, String text) {
    Path path = text.indexOf('\0') < 0 ? folder.resolve(text).normalize() : null;
    if (path == null || path.isAbsolute() || path.startsWith("..")) {
      throw Problem.usage(text + " lies outside the project", "Give a relative path inside it.");
    }
    return path;
  }

  private static PathMatcher matcher(String pattern, String shown) {
    try {
      return Glob.compile(pattern);
    } catch (PatternSyntaxException e) {
      throw Problem.usage(
          shown + " is no glob: " + e.getDescription(),
          "Close each [ and {, or put a backslash before it.");
    }
  }
}
