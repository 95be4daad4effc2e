package dev.edith.patch.reader;

import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Patcher;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A fence that is marked with a file's name, but holds no patch. It is written as that file, or
 * shown to be a quotation, or else refused.
 *
 * @param asFile whether the text offers it as the file, and does not merely mention the name
 */
public record Listing(Location at, String name, boolean asFile, List<String> lines) {
  void applyTo(Draft before, Patcher patcher) {
    Draft draft = patcher.draft();
    PatchOptions options = patcher.options();
    TreePath path = draft.resolve(options.path(name));
    Entry old = draft.find(path);
    if (asFile ? linesOf(old).equals(lines) : isIn(old) || isIn(before.find(path))) {
      return;
    } else if (!asFile || options.reverse() || !Objects.equals(old, before.find(path))) {
      throw refusal(path, "it is no part of the patch");
    } else if (old != null) {
      overwrite(patcher, path);
    } else if (options.destination().files().stream().anyMatch(f -> f.endsWith("/" + path))) {
      throw refusal(path, "only another folder has a file of that name");
    } else {
      patcher.add(path, lines);
    }
  }

  /** An excerpt looks like a file that has lost lines, so only a listing that loses none counts. */
  private void overwrite(Patcher patcher, TreePath path) {
    Lines old = patcher.draft().text(path);
    Hunk hunk = new Hunk(at, old, Diffs.splices(old, lines));
    boolean keepsEnds =
        old.isEmpty() || (lines.contains(old.get(0)) && lines.contains(old.get(old.size() - 1)));
    if (!keepsEnds
        || hunk.changes().stream().anyMatch(it -> it.to() - it.from() > it.lines().size())) {
      throw refusal(path, "it may be only a part of that file");
    }
    patcher.writes(path.toString(), lines, old);
    patcher.fits();
    patcher.log("update", path, hunk.added(), hunk.removed(), "");
    old.splice(hunk.changes());
  }

  private boolean isIn(@Nullable Entry file) {
    return Collections.indexOfSubList(words(linesOf(file)), words(lines)) >= 0;
  }

  private static List<String> linesOf(@Nullable Entry file) {
    return file == null ? List.of() : Lines.of(file.bytes());
  }

  private static List<String> words(List<String> lines) {
    return lines.stream().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }

  private static Problem refusal(TreePath path, String why) {
    return new Problem(
            Problem.Kind.REFUSED,
            "this fence seems to give new content for " + path + ", but " + why)
        .inFile(path.toString())
        .hint("Make that change in the patch, or remove the fence.");
  }
}
