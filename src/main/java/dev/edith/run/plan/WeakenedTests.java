package dev.edith.run.plan;

import dev.edith.apply.ReadWatch;
import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.checkout.Checkout;
import dev.edith.git.status.ChangedFiles;
import dev.edith.text.Lines;
import dev.edith.text.Printable;
import dev.edith.text.Warning;
import java.util.List;
import java.util.Optional;

/**
 * Names the tests that have lost lines since a revision. {@code --since} judges only changed code,
 * so it would otherwise pass in silence a change that leaves old code untested.
 */
public final class WeakenedTests {
  private static final int NAMES_SHOWN = 10;

  private WeakenedTests() {}

  public static Optional<Warning> of(RunOptions options) {
    String since = options.selection().since();
    try (Repo repo =
        since == null ? null : Repo.find(options.folder(), options.environment()).orElse(null)) {
      if (since == null || repo == null) {
        return Optional.empty();
      }
      String base = ChangedFiles.mergeBase(repo, since);
      List<String> names;
      try (Checkout old = Checkout.of(repo, base, folder -> false)) {
        Tree before = repo.tree(base);
        Tree now = new FolderTree(repo.root());
        names =
            old.files().stream()
                .filter(file -> file.type() == Tree.Type.FILE)
                .map(file -> file.path().toString())
                .filter(ReadWatch::isTestCode)
                .filter(name -> hasLostLines(TreePath.of(name), before, now))
                .sorted()
                .toList();
      }

      String message =
          ("tests were changed or removed since " + since + ": ")
              + Printable.some(names, NAMES_SHOWN)
              + "; only a run without --since shows what they no longer catch";
      return names.isEmpty() ? Optional.empty() : Optional.of(new Warning(null, message));
    }
  }

  private static boolean hasLostLines(TreePath path, Tree before, Tree now) {
    return !(now.find(path) instanceof Entry.File file)
        || Diffs.edits(Lines.of(before.read(path).bytes()), Lines.of(file.bytes())).stream()
            .anyMatch(edit -> edit.getLengthA() > 0);
  }
}
