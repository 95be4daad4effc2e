package dev.edith.patch.xgit;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Patcher;
import dev.edith.text.Encoding;
import dev.edith.text.KeyScanner;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.RunFinder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The files of a draft while one patch is applied, and the instructions that act on them whole. */
final class XgitFiles {
  final Patcher patcher;
  private final Draft draft;
  private final KeyScanner scanner;
  private final Map<TreePath, XgitFile> opened = new HashMap<>();

  XgitFiles(Patcher patcher, KeyScanner scanner) {
    this.patcher = patcher;
    this.draft = patcher.draft();
    this.scanner = scanner;
  }

  @SuppressWarnings("ReferenceEquality") // A draft gives out new lines once a file is rewritten.
  XgitFile open(String path) {
    TreePath file = draft.resolve(path);
    Lines lines = draft.text(file);
    XgitFile known = opened.get(file);
    if (known != null && known.lines == lines) {
      return known;
    }
    XgitFile target = new XgitFile(file.toString(), lines, scanner);
    if (known != null) {
      target.takeClaimsOf(known);
    }
    opened.put(file, target);
    return target;
  }

  /** A text file that is overwritten keeps its kind of line end and its byte order mark. */
  void write(String path, List<String> body) {
    TreePath file = draft.resolve(path);
    byte[] old = draft.find(file) instanceof Entry.File found ? found.bytes() : new byte[0];
    Lines lines = Lines.of(Encoding.isText(old) ? old : new byte[0]);
    patcher.writes(file.toString(), body, lines);
    patcher.log("file.write", file, body.size(), lines.size(), "");
    lines.splice(0, lines.size(), body);
    lines.setFinalNewline(true);
    lines.setBom(lines.hasBom() && !body.get(0).startsWith("\uFEFF"));
    put(file, lines.toBytes());
  }

  void writeBinary(String instruction, String path, byte[] bytes) {
    TreePath file = draft.resolve(path);
    put(file, bytes);
    patcher.log(instruction, file, 0, 0, bytes.length + " bytes");
  }

  void extend(String instruction, String path, List<String> body) {
    if (draft.type(draft.resolve(path)) == Tree.Type.ABSENT) {
      draft.write(draft.resolve(path), new byte[0]);
    }
    XgitFile target = open(path);
    Lines lines = target.lines;
    int gap = instruction.equals("file.append") ? lines.size() : 0;
    int done = Math.max(0, gap - body.size());
    patcher.fitsUnlessAt(RunFinder.standsAt(lines, done, body) ? done : -1, target.name, body);
    patcher.writes(target.name, body, List.of());
    lines.setFinalNewline(lines.finalNewline() || gap == lines.size());
    target.splice(gap, gap, body);
    draft.log(new LogLine(instruction, target.name, gap + 1, body.size(), 0, ""));
  }

  void delete(String path) {
    TreePath named = draft.locate(path);
    List<TreePath> files = draft.type(named) == Tree.Type.ABSENT ? List.of() : files(named);
    files.forEach(file -> patcher.delete("file.delete", file));
    if (files.isEmpty()) {
      patcher.log("file.delete", named, 0, 0, "skipped: nothing to delete");
    }
  }

  void move(String path, String to) {
    TreePath from = draft.locate(path);
    TreePath target = draft.locate(to);
    if (draft.type(from) == Tree.Type.ABSENT && draft.type(target) != Tree.Type.ABSENT) {
      patcher.present(Problem.refused(target, " already exists, and " + from + " does not"));
      return;
    }
    List<TreePath> files = files(from);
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
      opened.put(moved, opened.remove(file));
      patcher.fits();
      patcher.log("file.move", file, 0, 0, "to " + moved);
    }
  }

  void chmod(String path, int mode) {
    TreePath file = draft.resolve(path);
    Entry old = draft.read(file);
    Entry changed = new Entry.File(old.bytes(), mode);
    draft.put(file, changed);
    patcher.fitsIf(old.gitMode() != changed.gitMode());
    patcher.log("file.chmod", file, 0, 0, "to " + Integer.toOctalString(mode));
  }

  void convert(String path, boolean crlf) {
    TreePath file = draft.resolve(path);
    Lines lines = draft.text(file);
    int changed = 0;
    for (int i = 0; i < lines.size(); i++) {
      boolean terminated = i < lines.size() - 1 || lines.finalNewline();
      changed += terminated && lines.isCrlf(i) != crlf ? 1 : 0;
      lines.setCrlf(i, crlf);
    }
    String note = crlf ? "to CRLF" : "to LF";
    patcher.fitsIf(changed > 0);
    patcher.log("file.eol", file, changed, changed, changed == 0 ? "no change" : note);
  }

  private void put(TreePath file, byte[] bytes) {
    Entry old = draft.find(file);
    patcher.fitsIf(old == null || !Arrays.equals(old.bytes(), bytes));
    draft.write(file, bytes);
  }

  /** The file itself, or all in the folder, provided that version control can bring them back. */
  private List<TreePath> files(TreePath path) {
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
}
