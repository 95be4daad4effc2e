package dev.edith.git.commit;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.status.Conversion;
import dev.edith.text.Problem;
import java.util.Collection;

/**
 * Refuses new content that the repository's own rules keep out of Git.
 *
 * @param files the work tree before the patch
 * @param filtered the files that the patch has read or written, and that had a filter
 */
record Leaks(Tree files, Collection<TreePath> filtered, Conversion next) {
  void requireNone(FileChange change, Entry after) {
    TreePath path = change.path();
    if (change.before() == null && next.isIgnored(path)) {
      throw Problem.refused(path, " is new and ignored by Git, so it is not committed")
          .hint("Write it with --no-commit, or have the patch add !/" + path + " to .gitignore.");
    }
    for (TreePath source : filtered) {
      if (!next.isFiltered(path)
          && files.find(source) instanceof Entry.File clear
          && after.holdsMostOf(clear)) {
        throw Problem.refused(path, " would hold the text of " + source + " without its filter")
            .hint("Give it the same filter attribute, or use --no-commit and commit it yourself.");
      }
    }
  }
}
