package dev.edith.patch.envelope;

import dev.edith.change.Draft;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.Placer;
import dev.edith.text.Lines;
import dev.edith.text.search.NearMiss;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an envelope does to a file that exists. */
final class FileOperations {
  private FileOperations() {}

  /** The content is checked unless it is empty. */
  static void delete(Patcher patcher, String path, List<String> content) {
    Draft draft = patcher.draft();
    TreePath file = draft.locate(path);
    if (draft.type(file) == Tree.Type.ABSENT) {
      patcher.absent(file);
      return;
    }
    List<String> lines = content.isEmpty() ? content : draft.text(draft.resolve(path));
    if (!lines.equals(content)) {
      String counts = "Lines in the file: " + lines.size() + "; listed: " + content.size() + ".";
      throw NearMiss.notFound(
              file + " does not hold just these lines", file.toString(), lines, content)
          .details(lines.size() == content.size() ? List.of() : List.of(counts))
          .hint("List the whole file, or no lines at all.");
    }
    patcher.delete("delete", file);
  }

  static void update(Patcher patcher, String path, @Nullable String moveTo, List<Hunk> hunks) {
    Draft draft = patcher.draft();
    if (moveTo == null) {
      edit(patcher, path, hunks);
      return;
    }
    TreePath from = draft.locate(path);
    TreePath to = draft.locate(moveTo);
    if (draft.type(from) == Tree.Type.ABSENT && draft.find(to) != null) {
      patcher.present(Draft.missing(from));
      edit(patcher, moveTo, hunks);
    } else {
      edit(patcher, path, hunks);
      draft.move(from, to);
      patcher.fitsIf(!from.equals(to));
      patcher.log("move", from, 0, 0, from.equals(to) ? "no change" : "to " + to);
    }
  }

  private static void edit(Patcher patcher, String path, List<Hunk> hunks) {
    if (!hunks.isEmpty()) {
      TreePath file = patcher.draft().resolve(path);
      Lines lines = patcher.draft().text(file);
      Placer placer = new Placer(patcher, file.toString(), lines, Placer.Origin.ENVELOPE);
      placer.locate(hunks, patcher.options().exact()).forEach(placer::plan);
      lines.setFinalNewline(lines.finalNewline() || lines.isEmpty());
      placer.apply();
    }
  }
}
