package dev.edith.patch.envelope;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.NewFile;
import dev.edith.patch.Tally;
import dev.edith.patch.match.Placer;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.search.NearMiss;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an envelope does to one file. */
sealed interface FileOperation {
  Location at();

  void applyTo(Draft draft, Tally tally, boolean exact);

  record Add(@Override Location at, String path, List<String> lines) implements FileOperation {
    @Override
    public void applyTo(Draft draft, Tally tally, boolean exact) {
      NewFile.create(draft, tally, at, draft.locate(path), lines);
    }
  }

  /** The content is checked unless it is empty. */
  record Delete(@Override Location at, String path, List<String> content) implements FileOperation {
    @Override
    public void applyTo(Draft draft, Tally tally, boolean exact) {
      TreePath file = draft.locate(path);
      if (draft.type(file) == Tree.Type.ABSENT) {
        tally.absent(Draft.missing(file).at(at));
        return;
      }
      int removed = Lines.count(draft.read(file).bytes());
      if (!content.isEmpty()) {
        check(file.toString(), draft.text(draft.resolve(path)));
      }
      draft.delete(file);
      tally.fits();
      draft.log(new LogLine("delete", file.toString(), 0, 0, removed, ""));
    }

    private void check(String name, Lines lines) {
      if (lines.equals(content)) {
        return;
      }
      Problem problem =
          NearMiss.notFound(name + " does not hold just these lines", name, lines, content);
      if (lines.size() != content.size()) {
        problem.details(
            List.of("Lines in the file: " + lines.size() + "; listed: " + content.size() + "."));
      }
      throw problem.hint("List the whole file, or no lines at all.");
    }
  }

  record Update(
      @Override Location at, String path, @Nullable String moveTo, List<Placer.Request> hunks)
      implements FileOperation {
    @Override
    public void applyTo(Draft draft, Tally tally, boolean exact) {
      boolean moved =
          moveTo != null
              && draft.type(draft.locate(path)) == Tree.Type.ABSENT
              && draft.find(draft.locate(moveTo)) != null;
      if (moved) {
        tally.present(Draft.missing(draft.locate(path)).at(at));
      }
      if (!hunks.isEmpty()) {
        TreePath file = draft.resolve(moved && moveTo != null ? moveTo : path);
        Lines lines = draft.text(file);
        Placer placer = new Placer(draft, tally, file.toString(), lines, hunks, exact);
        placer.locate(true).forEach(fit -> placer.plan(fit, ""));
        lines.setFinalNewline(lines.finalNewline() || lines.isEmpty());
        placer.apply((hunk, line) -> {});
      }
      if (moveTo != null && !moved) {
        TreePath from = draft.locate(path);
        TreePath to = draft.locate(moveTo);
        draft.move(from, to);
        if (!from.equals(to)) {
          tally.fits();
        }
        String note = from.equals(to) ? "no change" : "to " + to;
        draft.log(new LogLine("move", from.toString(), 0, 0, 0, note));
      }
    }
  }
}
