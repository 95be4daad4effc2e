package dev.edith.patch.writer;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.xgit.Locator;
import dev.edith.patch.xgit.Locator.Span;
import dev.edith.patch.xgit.XgitFile;
import dev.edith.patch.xgit.XgitFile.Keys;
import dev.edith.patch.xgit.XgitParser;
import dev.edith.text.KeyScanner;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Writes XGit with the plainest instructions, and else a diff. A unique line goes by its text. */
public final class XgitWriter {
  private static final int BASE64_WIDTH = 76;
  private static final int LONGEST_KEY = 160;
  private static final int FARTHEST_ANCHOR = 3;

  private final String path;
  private final TextChange text;
  private final Lines lines;
  private final XgitFile target;
  private final StringBuilder out = new StringBuilder();

  private XgitWriter(String path, TextChange text) {
    this.path = path;
    this.text = text;
    this.lines = text.before();
    Set<String> keys = new HashSet<>();
    for (Splice splice : text.splices()) {
      int to = Math.min(lines.size(), splice.to() + FARTHEST_ANCHOR + 1);
      for (int i = Math.max(0, splice.from() - FARTHEST_ANCHOR - 1); i < to; i++) {
        keys.addAll(keys(lines.get(i)).folded());
      }
      splice.lines().forEach(line -> keys.addAll(keys(line).folded()));
    }
    this.target = new XgitFile(path, lines, new KeyScanner(keys));
  }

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
            : new XgitWriter(path, text).lineEdits();
    String style = !lines.isEmpty() && lines.isCrlf(0) ? "style=crlf\n" : "style=lf\n";
    return out.offer(edits + chmod, change)
        || out.offer(edits + block("file.eol", path, style) + chmod, change);
  }

  private String lineEdits() {
    for (Splice splice : text.inTurn()) {
      if (splice.from() == splice.to()) {
        insert(splice.from(), splice.lines());
      } else {
        replace(splice.from(), splice.to(), splice.lines());
      }
      target.splice(splice.from(), splice.to(), splice.lines());
    }
    return out.toString();
  }

  private void insert(int gap, List<String> added) {
    boolean after = gap > 0 && (gap == lines.size() || isUnique(gap - 1) || !isUnique(gap));
    int line = after ? gap - 1 : gap;
    String pointer = pointer(line);
    if (text.repeats(gap, added)) {
      List<String> both = new ArrayList<>(added);
      both.add(after ? 0 : both.size(), lines.get(line));
      emit("line.replace_line", pointer, both);
    } else {
      emit(after ? "line.insert_after" : "line.insert_before", pointer, added);
    }
  }

  private void replace(int from, int to, List<String> added) {
    if (to - from == 1) {
      emit(added.isEmpty() ? "line.delete_line" : "line.replace_line", pointer(from), added);
      return;
    }
    Keys last = keys(lines.get(to - 1));
    List<Integer> ends =
        last.isEmpty() ? List.of() : target.matches(last, new Span(from + 1, lines.size()), 2);
    boolean closes =
        !ends.isEmpty()
            && ends.get(0) == to - 1
            && (ends.size() == 1
                || Locator.depth(lines.get(to - 1)) <= Locator.depth(lines.get(from)));
    String start =
        isUnique(from) ? parameter("start_keys", from) : "start_lineno=" + (from + 1) + "\n";
    String end = closes ? parameter("end_keys", to - 1) : "end_lineno=" + to + "\n";
    emit(added.isEmpty() ? "line.delete_block" : "line.replace_block", start + end, added);
  }

  private String pointer(int line) {
    for (int distance = 0; distance <= FARTHEST_ANCHOR; distance++) {
      for (int offset : distance == 0 ? new int[] {0} : new int[] {distance, -distance}) {
        if (line - offset >= 0 && line - offset < lines.size() && isUnique(line - offset)) {
          String shift = offset == 0 ? "" : "offset=" + (offset > 0 ? "+" : "") + offset + "\n";
          return parameter("keys", line - offset) + shift;
        }
      }
    }
    return "lineno=" + (line + 1) + "\n";
  }

  private boolean isUnique(int line) {
    Keys keys = keys(lines.get(line));
    return !keys.isEmpty()
        && target.matches(keys, new Span(0, lines.size()), 2).equals(List.of(line));
  }

  private String parameter(String name, int line) {
    String key = keys(lines.get(line)).written().get(0);
    boolean splits = key.contains("|") || key.contains(",");
    return splits ? name + "<\n " + key + "\n>" + name + "\n" : name + "=" + key + "\n";
  }

  private void emit(String name, String parameters, List<String> body) {
    String newline = text.after().finalNewline() || text.after().isEmpty() ? "" : "ensure_nl=0\n";
    String rest = body.isEmpty() ? "" : "\n" + Lines.terminated(body);
    out.append(block(name, path, parameters + newline + rest));
  }

  private static Keys keys(String line) {
    String key = line.strip();
    int end = key.offsetByCodePoints(0, Math.min(LONGEST_KEY, key.codePointCount(0, key.length())));
    key = key.substring(0, end).strip();
    return Keys.of(key.isEmpty() ? List.of() : List.of(key), true);
  }

  private static String block(String name, Object path, String content) {
    return "=== " + name + ": \"" + path + "\" ===\n" + content + XgitParser.END + "\n\n";
  }
}
