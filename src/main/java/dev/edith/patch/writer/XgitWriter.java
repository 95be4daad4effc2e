package dev.edith.patch.writer;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.xgit.XgitParser;
import dev.edith.text.Lines;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;

/** Writes XGit, with the plainest instructions that give the right bytes, and else a diff. */
public final class XgitWriter {
  private static final int BASE64_WIDTH = 76;

  private XgitWriter() {}

  public static String write(List<FileChange> changes) {
    RoundTrip out = new RoundTrip("", XgitParser.EOF + "\n");
    List<FileChange> left =
        out.offerMoves(changes, (from, to) -> block("file.move", from, "to=" + to + "\n"));
    // Deletions go first, since a folder may take the place of a file.
    left.sort(Comparator.comparing(change -> change.after() != null));
    for (FileChange change : left) {
      if (!offerPlain(out, change)
          && !out.offer(block("git.diff", "", UnifiedWriter.write(List.of(change))), change)) {
        throw RoundTrip.unsayable("XGit", change, "this change").hint("");
      }
    }
    return out.operations() + XgitParser.EOF + "\n";
  }

  static String block(String name, Object path, String content) {
    return "=== " + name + ": \"" + path + "\" ===\n" + content + XgitParser.END + "\n\n";
  }

  private static boolean offerPlain(RoundTrip out, FileChange change) {
    String path = change.path().toString();
    if (!(change.after() instanceof Entry.File after)) {
      return change.after() == null && out.offer(block("file.delete", path, ""), change);
    }
    boolean wasExecutable = change.before() instanceof Entry.File old && old.isExecutable();
    String mode = after.isExecutable() ? "mode=755\n" : "mode=644\n";
    String chmod = wasExecutable == after.isExecutable() ? "" : block("file.chmod", path, mode);
    TextChange text = TextChange.of(change);
    if (text == null) {
      String data =
          Base64.getMimeEncoder(BASE64_WIDTH, new byte[] {'\n'}).encodeToString(after.bytes());
      return out.offer(chmod, change)
          || out.offer(block("file.binary", path, data + "\n") + chmod, change);
    }
    Lines lines = text.after();
    String edits =
        text.before().isEmpty()
            ? block("file.write", path, Lines.terminated(lines))
            : new LineEditWriter(path, text).write();
    String style = !lines.isEmpty() && lines.isCrlf(0) ? "style=crlf\n" : "style=lf\n";
    return out.offer(edits + chmod, change)
        || out.offer(edits + block("file.eol", path, style) + chmod, change);
  }
}
