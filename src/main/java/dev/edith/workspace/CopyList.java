package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Draft;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lists what a {@code checkout} of some paths, or one line of {@code copy}, brings. A Git directory
 * never comes along, as its remotes, hooks or links would lead commands to the user's repository.
 */
final class CopyList {
  private static final Path TOP = Path.of("");

  private final Draft destination;
  private final Map<Path, Incoming> files = new LinkedHashMap<>();

  private CopyList(Tree destination) {
    this.destination = new Draft(destination);
  }

  static List<Incoming> of(Path input, String source, @Nullable String target, Tree destination) {
    CopyList list = new CopyList(destination);
    try {
      boolean plain = !Glob.isPattern(source) || Files.exists(input.resolve(source));
      Collection<Path> matches = plain ? List.of(Path.of(source)) : Glob.expand(input, source);
      if (matches.isEmpty() || (plain && !Files.exists(input.resolve(source)))) {
        throw Problem.missing(
            "there is no " + source + " in " + input,
            "Sources start at the input folder, which -i or 'input (folder):' names.");
      }
      for (Path match : matches) {
        if (plain || !TreePath.isGitName(String.valueOf(match.getFileName()))) {
          String place = target == null ? kept(match) : target;
          list.addNamed(input.resolve(match), place, !plain && target != null);
        }
      }
    } catch (IOException e) {
      throw Problem.io("read " + source, e);
    }
    return new ArrayList<>(list.files.values());
  }

  /** Of a checkout, what is at or below any of the paths or globs, with the folders above that. */
  static List<Incoming> select(List<Incoming> all, List<String> paths) {
    Set<Path> wanted = new HashSet<>();
    for (String text : paths) {
      Path named = Path.of(text).normalize();
      PathMatcher glob = Glob.matcher(named.toString());
      Set<Path> matched = new HashSet<>();
      for (Incoming file : all) {
        Path path = file.path();
        if (named.toString().isEmpty()
            || path.equals(named)
            || matched.contains(path.getParent())
            || glob.matches(path)) {
          matched.add(path);
        }
      }
      if (matched.isEmpty()) {
        throw Problem.missing(
            "the checkout holds no " + text,
            "Paths start at the top of the repository, and ignored files come by 'copy:'.");
      }
      matched.forEach(path -> Folders.addWithParents(path, wanted));
    }
    return all.stream().filter(file -> wanted.contains(file.path())).toList();
  }

  private static String kept(Path source) {
    if (source.isAbsolute() || source.normalize().startsWith("..")) {
      throw new Problem(Problem.Kind.REFUSED, source + " cannot keep its path in the working copy")
          .hint("Say where it goes: " + source + " -> name.");
    }
    return source.normalize().toString();
  }

  private void addNamed(Path named, String target, boolean several) throws IOException {
    Path source = Files.exists(named) ? named.toRealPath() : named;
    if (source.endsWith(".git") || named.endsWith(".git")) {
      throw new Problem(Problem.Kind.REFUSED, "a Git directory is never copied")
          .hint("Use 'checkout:' for a working copy with the history in it.");
    }
    boolean top = Path.of(target).normalize().equals(TOP);
    boolean folder = Files.isDirectory(source);
    boolean into =
        several
            || (!folder
                && (top
                    || target.endsWith("/")
                    || destination.type(destination.locate(target)) == Tree.Type.FOLDER));
    String path = into ? (top ? "" : target + "/") + named.getFileName() : target;
    add(source, top && !into ? TOP : destination.locate(path).under(TOP));
  }

  private void add(Path source, Path target) throws IOException {
    PosixFileAttributes found =
        Files.readAttributes(source, PosixFileAttributes.class, NOFOLLOW_LINKS);
    if (found.isOther() || (found.isDirectory() && RunFolder.isRunFolder(source))) {
      return;
    }
    if (!target.equals(TOP)) {
      files.put(target, new Incoming(target, source, found));
    }
    if (found.isDirectory()) {
      for (Path child : Folders.children(source)) {
        if (!TreePath.isGitName(String.valueOf(child.getFileName()))) {
          add(child, target.resolve(child.getFileName()));
        }
      }
    }
  }
}
