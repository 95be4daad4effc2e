package dev.edith.patch.xgit;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Operations;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.search.RunFinder;
import java.util.Arrays;
import java.util.List;

/** The instructions that act on whole files. */
sealed interface FileEdit extends XgitInstruction {
  /** A text file that is overwritten keeps its kind of line end and its byte order mark. */
  record Write(@Override Location at, String path, List<String> body) implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      Draft draft = targets.draft();
      TreePath file = draft.resolve(path);
      byte[] old = draft.type(file) == Tree.Type.FILE ? draft.read(file).bytes() : new byte[0];
      Lines lines = Lines.of(Encoding.isText(old) ? old : new byte[0]);
      int removed = lines.size();
      targets.tally().writes(at, file.toString(), body, lines);
      lines.splice(0, removed, body);
      lines.setFinalNewline(true);
      lines.setBom(lines.hasBom() && !body.get(0).startsWith("\uFEFF"));
      put(targets, file, lines.toBytes());
      draft.log(new LogLine("file.write", file.toString(), 0, body.size(), removed, ""));
    }
  }

  record Extend(@Override Location at, String path, List<String> body, boolean atEnd)
      implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      Draft draft = targets.draft();
      TreePath file = draft.resolve(path);
      if (draft.type(file) == Tree.Type.ABSENT) {
        draft.write(file, new byte[0]);
      }
      XgitFile target = targets.open(file);
      int gap = atEnd ? target.lines().size() : 0;
      int done = atEnd ? gap - body.size() : 0;
      boolean there = RunFinder.standsAt(target.lines(), done, body);
      targets.tally().fitsUnlessAt(there ? done : -1, at, target.name(), body);
      targets.tally().writes(at, target.name(), body, List.of());
      if (gap == target.lines().size()) {
        target.lines().setFinalNewline(true);
      }
      targets.splice(target, gap, gap, body);
      String name = atEnd ? "file.append" : "file.prepend";
      draft.log(new LogLine(name, file.toString(), gap + 1, body.size(), 0, ""));
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never altered.
  record Binary(@Override Location at, String name, String path, byte[] bytes) implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      TreePath file = targets.draft().resolve(path);
      put(targets, file, bytes);
      log(targets, name, file, bytes.length + " bytes");
    }
  }

  record Delete(@Override Location at, String path) implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      Draft draft = targets.draft();
      TreePath named = draft.locate(path);
      List<TreePath> files =
          draft.type(named) == Tree.Type.ABSENT ? List.of() : files(draft, named);
      for (TreePath file : files) {
        int removed = Lines.count(draft.read(file).bytes());
        draft.delete(file);
        targets.tally().fits();
        draft.log(new LogLine("file.delete", file.toString(), 0, 0, removed, ""));
      }
      if (files.isEmpty()) {
        log(targets, "file.delete", named, "skipped: nothing to delete");
      }
    }
  }

  record Move(@Override Location at, String path, String to) implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      Draft draft = targets.draft();
      TreePath from = draft.locate(path);
      TreePath target = draft.locate(to);
      if (draft.type(from) == Tree.Type.ABSENT && draft.type(target) != Tree.Type.ABSENT) {
        targets
            .tally()
            .present(Problem.refused(target, " already exists, and " + from + " does not").at(at));
        return;
      }
      List<TreePath> files = files(draft, from);
      if (draft.type(target) != Tree.Type.ABSENT) {
        throw Problem.refused(target, " already exists")
            .hint("Delete it first, or choose another name.");
      }
      if (files.isEmpty() || (to.endsWith("/") && draft.type(from) != Tree.Type.FOLDER)) {
        throw Problem.refused(from, " cannot become the folder " + target)
            .hint("Give the whole new path of a file, or move a folder that holds files.");
      }
      for (TreePath file : files) {
        TreePath moved = TreePath.of(target + file.toString().substring(from.toString().length()));
        draft.move(file, moved);
        targets.moved(file, moved);
        targets.tally().fits();
        log(targets, "file.move", file, "to " + moved);
      }
    }
  }

  record Chmod(@Override Location at, String path, int mode) implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      TreePath file = targets.draft().resolve(path);
      Entry old = targets.draft().read(file);
      Entry changed = new Entry.File(old.bytes(), mode);
      if (old.gitMode() != changed.gitMode()) {
        targets.tally().fits();
      }
      targets.draft().put(file, changed);
      log(targets, "file.chmod", file, "to " + Integer.toOctalString(mode));
    }
  }

  record Eol(@Override Location at, String path, boolean crlf) implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      TreePath file = targets.draft().resolve(path);
      Lines lines = targets.draft().text(file);
      int changed = 0;
      for (int i = 0; i < lines.size(); i++) {
        boolean terminated = i < lines.size() - 1 || lines.finalNewline();
        changed += terminated && lines.isCrlf(i) != crlf ? 1 : 0;
        lines.setCrlf(i, crlf);
      }
      if (changed > 0) {
        targets.tally().fits();
      }
      String note = changed == 0 ? "no change" : crlf ? "to CRLF" : "to LF";
      targets.draft().log(new LogLine("file.eol", file.toString(), 0, changed, changed, note));
    }
  }

  record Diff(@Override Location at, Operations diff) implements FileEdit {
    @Override
    public void applyTo(XgitFiles targets) {
      diff.applyTo(targets.draft(), targets.tally());
    }
  }

  private static void put(XgitFiles targets, TreePath file, byte[] bytes) {
    if (!(targets.draft().find(file) instanceof Entry.File old
        && Arrays.equals(old.bytes(), bytes))) {
      targets.tally().fits();
    }
    targets.draft().write(file, bytes);
  }

  /** The file itself, or all in the folder, provided that version control can bring them back. */
  private static List<TreePath> files(Draft draft, TreePath path) {
    if (draft.type(path) != Tree.Type.FOLDER) {
      return List.of(path);
    }
    List<TreePath> files = draft.list(path);
    for (TreePath file : files) {
      if (!draft.isTracked(file)) {
        throw Problem.refused(path, " holds " + file + ", which is not tracked")
            .hint("Commit or remove that file first, or name the other files one by one.");
      }
    }
    return files;
  }

  private static void log(XgitFiles targets, String name, TreePath file, String note) {
    targets.draft().log(new LogLine(name, file.toString(), 0, 0, 0, note));
  }
}
