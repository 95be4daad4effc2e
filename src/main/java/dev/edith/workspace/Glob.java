package dev.edith.workspace;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.PatternSyntaxException;

/** Patterns of paths as a shell reads them, with {@code **} for any depth of folders. */
public final class Glob {
  public static boolean isPattern(String text) {
    return text.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
  }

  /** Throws a {@link PatternSyntaxException} if the text is no well-formed pattern. */
  public static PathMatcher compile(String pattern) {
    // Java's double star stands for at least one folder. It takes no braces inside braces.
    String glob = pattern.replaceAll("(?<![^/])\\*\\*/(?![^{]*})", "{,**/}");
    return FileSystems.getDefault().getPathMatcher("glob:" + glob);
  }

  /** Matches nothing unless the text is a well-formed pattern. */
  static PathMatcher matcher(String text) {
    try {
      return isPattern(text) ? compile(text) : path -> false;
    } catch (PatternSyntaxException e) {
      return path -> false;
    }
  }

  /** The matches, spelled as the pattern is: relative to the folder, or absolute. */
  static SortedSet<Path> expand(Path folder, String pattern) throws IOException {
    SortedSet<Path> found = new TreeSet<>();
    List<String> parts = List.of(pattern.split("/+", 0));
    expand(folder, Path.of(pattern.startsWith("/") ? "/" : ""), parts, found);
    return found;
  }

  private static void expand(Path base, Path here, List<String> parts, SortedSet<Path> found)
      throws IOException {
    Path path = base.resolve(here);
    if (parts.isEmpty()) {
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        found.add(here);
      }
      return;
    }
    String part = parts.get(0);
    List<String> rest = parts.subList(1, parts.size());
    boolean deep = part.equals("**");
    if (deep || !isPattern(part)) {
      expand(base, deep ? here : here.resolve(part), rest, found);
    }
    if (!isPattern(part) || !Files.isDirectory(path)) {
      return;
    }
    PathMatcher matcher = matcher(part);
    for (Path child : Folders.children(path)) {
      Path name = child.getFileName();
      boolean hidden = name.toString().startsWith(".") && !part.startsWith(".");
      if (hidden || RunFolder.isRunFolder(child) || !matcher.matches(name)) {
        continue;
      }
      if (!deep) {
        expand(base, here.resolve(name), rest, found);
      } else if (!rest.isEmpty() && Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
        expand(base, here.resolve(name), parts, found);
      }
    }
  }
}
