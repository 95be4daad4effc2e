package dev.edith.workspace;

import dev.edith.change.Entry;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.text.Io;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Where the user's own files are in a working copy, so that paths to them can be redirected. */
final class UserTree {
  private static final Path TOP = Path.of("");

  /** From a path of the user's to its place, relative to the top of the working copy. */
  private final Map<Path, Path> mounts = new HashMap<>();

  /** Notes that files of {@code folder} come in, some of them perhaps under other names. */
  void add(Path folder, List<Incoming> files) {
    // Compilers and interpreters are installed below the home folder, and must stay reachable.
    if (!Path.of(System.getProperty("user.home")).startsWith(folder)) {
      mounts.putIfAbsent(folder, TOP);
    }
    for (Incoming file : files) {
      if (!inCopy(file.origin()).equals(Optional.of(file.path()))) {
        mounts.put(file.origin(), file.path());
      }
    }
  }

  /** The user's folders that stand at the top of the working copy. */
  List<Path> roots() {
    return mounts.keySet().stream().filter(path -> TOP.equals(mounts.get(path))).toList();
  }

  /** The place that an absolute path has, or would have, also if it leads there through links. */
  Optional<Path> locate(Path path) {
    return inCopy(path.normalize()).or(() -> inCopy(Io.real(path)));
  }

  /** A link that would lead back into the user's tree becomes one to the same place in the copy. */
  Incoming redirect(Incoming file) {
    if (file.type() != Tree.Type.LINK || !(file.content().get() instanceof Entry.Link link)) {
      return file;
    }
    Path target = Path.of(link.target());
    if (!target.isAbsolute() && !file.path().resolveSibling(target).normalize().startsWith("..")) {
      return file;
    }
    Path folder = Objects.requireNonNullElse(file.path().getParent(), TOP);
    return locate(file.origin().resolveSibling(target))
        .map(place -> folder.relativize(place).toString())
        .map(relative -> file.linkingTo(relative.isEmpty() ? "." : relative))
        .orElse(file);
  }

  private Optional<Path> inCopy(Path path) {
    for (Path above = path; above != null; above = above.getParent()) {
      Path place = mounts.get(above);
      if (place != null) {
        return Optional.of(place.resolve(above.relativize(path)));
      }
    }
    return Optional.empty();
  }
}
