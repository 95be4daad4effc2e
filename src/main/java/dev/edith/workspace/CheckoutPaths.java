package dev.edith.workspace;

import dev.edith.change.Incoming;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Limits a checkout to the paths that follow its colon. */
final class CheckoutPaths {
  private CheckoutPaths() {}

  /** What is at or below any of the paths or globs, with the folders above that. */
  static List<Incoming> select(List<Incoming> all, List<String> paths) {
    Set<Path> wanted = new HashSet<>();
    for (String text : paths) {
      Path named = Path.of(text).normalize();
      PathMatcher glob = Glob.isPattern(text) ? Glob.matcher(named.toString()).orElse(null) : null;
      Set<Path> matched = new HashSet<>();
      for (Incoming file : all) {
        Path path = file.path();
        if (named.toString().isEmpty()
            || path.equals(named)
            || matched.contains(path.getParent())
            || (glob != null && glob.matches(path))) {
          matched.add(path);
        }
      }
      if (matched.isEmpty()) {
        throw new Problem(Problem.Kind.MISSING_INPUT, "the checkout holds no " + text)
            .hint("Paths start at the top of the repository, and ignored files come by 'copy:'.");
      }
      for (Path path : matched) {
        Path each = path;
        while (each != null && wanted.add(each)) {
          each = each.getParent();
        }
      }
    }
    List<Incoming> selected = new ArrayList<>(all);
    selected.removeIf(file -> !wanted.contains(file.path()));
    return selected;
  }
}
