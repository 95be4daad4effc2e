package dev.edith.apply;

import dev.edith.change.FileWalk;
import dev.edith.change.TreePath;
import dev.edith.text.Problem;
import dev.edith.workspace.Glob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * The globs of {@code --prove}, {@code --protect} or {@code --only}. One that matches a folder
 * covers all below it, and one without a slash matches a name at any depth, as in .gitignore.
 *
 * <p>A glob that matched nothing by a misunderstanding would protect nothing. So it may be
 * absolute, or start at the top of the tree, or at the current folder.
 */
public record PathGlobs(List<Pattern> patterns) {
  public static final PathGlobs NONE = new PathGlobs(List.of());

  record Pattern(String text, PathMatcher matcher, boolean ofNames, Path start) {
    boolean covers(Path file, Path root) {
      for (Path part = file; part != null && !part.equals(root); part = part.getParent()) {
        Path fromTop = root.relativize(part);
        Stream<Path> spellings =
            ofNames
                ? Stream.of(part.getFileName())
                : Stream.of(fromTop, root.getRoot().resolve(fromTop), start.relativize(part), part);
        if (spellings.anyMatch(matcher::matches)) {
          return true;
        }
      }
      return false;
    }
  }

  /** Messages name the {@code option}. The {@code folder} is the current one, as a real path. */
  public static PathGlobs of(String option, List<String> globs, Path folder) {
    return new PathGlobs(globs.stream().map(glob -> compile(option, glob, folder)).toList());
  }

  boolean isEmpty() {
    return patterns.isEmpty();
  }

  /** The first glob that covers a path of the tree at {@code root}. */
  public Optional<String> covering(TreePath path, Path root) {
    return patterns.stream()
        .filter(glob -> glob.covers(path.under(root), root))
        .map(Pattern::text)
        .findFirst();
  }

  /** Throws for a glob that covers no file of the tree, as it would guard nothing. */
  public void requireMatches(String option, Path root) {
    List<Path> files =
        FileWalk.files(root, folder -> !folder.endsWith(".git") && Files.isReadable(folder));
    for (Pattern pattern : patterns) {
      if (files.stream().noneMatch(file -> !file.endsWith(".git") && pattern.covers(file, root))) {
        throw Problem.usage(
            option + " '" + pattern.text() + "' matches no file, so it would guard nothing",
            pattern.text().contains(",")
                ? "Repeat " + option + " for each glob."
                : "Check its spelling. For a file that must not be created, use --forbid.");
      }
    }
  }

  /** The globs of both. */
  public PathGlobs and(PathGlobs other) {
    return new PathGlobs(Stream.concat(patterns.stream(), other.patterns.stream()).toList());
  }

  @Override
  public String toString() {
    return String.join(" or ", patterns.stream().map(Pattern::text).toList());
  }

  private static Pattern compile(String option, String text, Path folder) {
    String hint = "Write a path or a glob, such as tests, '*_test.go' or 'src/**/*.spec.ts'.";
    String glob = text.replaceAll("/+", "/").replaceFirst("/$", "");
    if (glob.isBlank() || glob.startsWith("!")) {
      throw Problem.usage(option + " cannot be '" + text + "'", hint);
    }
    boolean ofNames = !glob.contains("/");
    String plain = glob.equals(".") ? "*" : glob.replaceFirst("^(\\.\\.?/)+", "");
    Path start = folder.resolve(glob.substring(0, glob.length() - plain.length())).normalize();
    try {
      PathMatcher matcher = Glob.compile(plain);
      // A real name may look like a glob, as in app/[id].
      return new Pattern(
          text, path -> matcher.matches(path) || path.toString().equals(plain), ofNames, start);
    } catch (PatternSyntaxException e) {
      throw Problem.usage(option + " '" + text + "' is no glob: " + e.getDescription(), hint);
    }
  }
}
