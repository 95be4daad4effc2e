package dev.edith.patch.writer;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.xgit.XgitFormat;
import dev.edith.text.Lines;
import java.util.Base64;
import java.util.List;

/** Writes XGit, with the plainest instructions that give the right bytes, and else a diff. */
public final class XgitWriter {
  private static final int BASE64_WIDTH = 76;

  private final StringBuilder out = new StringBuilder();

  private XgitWriter() {}

  public static String write(List<FileChange> changes) {
    return new XgitWriter().all(changes);
  }

  static String block(String name, String path, String content) {
    return "=== " + name + ": \"" + path + "\" ===\n" + content + XgitFormat.END + "\n\n";
  }

  static String body(List<String> lines) {
    return String.join("\n", lines) + "\n";
  }

  private String all(List<FileChange> all) {
    List<FileChange> changes = Rename.without(all, it -> tried(move(it), it.both()));
    // Deletions go first, since a folder may take the place of a file.
    changes.stream().filter(change -> change.after() == null).forEach(this::file);
    changes.stream().filter(change -> change.after() != null).forEach(this::file);
    return out + XgitFormat.EOF + "\n";
  }

  private static String move(Rename rename) {
    return block("file.move", rename.from().path().toString(), "to=" + rename.to().path() + "\n");
  }

  private void file(FileChange change) {
    String path = change.path().toString();
    List<FileChange> alone = List.of(change);
    boolean said =
        change.after() == null
            ? tried(block("file.delete", path, ""), alone)
            : change.after() instanceof Entry.File after && content(change, after);
    if (!said) {
      out.append(block("git.diff", "", UnifiedWriter.write(alone)));
    }
  }

  private boolean content(FileChange change, Entry.File after) {
    String path = change.path().toString();
    List<FileChange> alone = List.of(change);
    boolean wasExecutable = change.before() instanceof Entry.File old && old.isExecutable();
    String mode = after.isExecutable() ? "mode=755\n" : "mode=644\n";
    String chmod = wasExecutable == after.isExecutable() ? "" : block("file.chmod", path, mode);
    TextChange text = TextChange.of(change);
    if (text == null) {
      String data =
          Base64.getMimeEncoder(BASE64_WIDTH, new byte[] {'\n'}).encodeToString(after.bytes());
      return tried(chmod, alone) || tried(block("file.binary", path, data + "\n") + chmod, alone);
    }
    Lines lines = text.after();
    String edits =
        text.before().isEmpty()
            ? block("file.write", path, body(lines))
            : new LineEditWriter(path, text).write();
    String style = !lines.isEmpty() && lines.isCrlf(0) ? "style=crlf\n" : "style=lf\n";
    return tried(edits + chmod, alone)
        || tried(edits + block("file.eol", path, style) + chmod, alone);
  }

  private boolean tried(String blocks, List<FileChange> changes) {
    boolean holds = RoundTrip.holds(blocks + XgitFormat.EOF + "\n", changes);
    out.append(holds ? blocks : "");
    return holds;
  }
}
