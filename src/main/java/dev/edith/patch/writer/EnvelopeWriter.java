package dev.edith.patch.writer;

import static dev.edith.patch.envelope.EnvelopeParser.ADD;
import static dev.edith.patch.envelope.EnvelopeParser.BEGIN;
import static dev.edith.patch.envelope.EnvelopeParser.DELETE;
import static dev.edith.patch.envelope.EnvelopeParser.END;
import static dev.edith.patch.envelope.EnvelopeParser.MOVE;
import static dev.edith.patch.envelope.EnvelopeParser.UPDATE;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.envelope.EnvelopeParser;
import dev.edith.text.Encoding;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.List;

/** Writes an envelope: deletions first, since they make room, then moves, then the rest. */
public final class EnvelopeWriter {
  private static final int SOURCES_TRIED = 20;

  private final List<FileChange> deleted = new ArrayList<>();
  private final RoundTrip edits = new RoundTrip(BEGIN + "\n", END + "\n");

  private EnvelopeWriter() {}

  public static String write(List<FileChange> changes) {
    return new EnvelopeWriter().all(changes);
  }

  private String all(List<FileChange> all) {
    List<FileChange> changes = edits.offerMoves(all, EnvelopeWriter::move);
    changes.stream().filter(change -> change.after() == null).forEach(deleted::add);
    for (FileChange change : changes) {
      if (change.after() != null) {
        edit(change, change.after());
      }
    }
    RoundTrip deletions = new RoundTrip(BEGIN + "\n", END + "\n");
    for (FileChange change : deleted) {
      if (!deletions.offer(DELETE + " " + change.path() + "\n", change)) {
        throw RoundTrip.unsayable("an envelope", change, "this name");
      }
    }
    return BEGIN + "\n" + deletions.operations() + edits.operations() + END + "\n";
  }

  private void edit(FileChange change, Entry after) {
    if (change.before() != null
        && edits.offer(UPDATE + " " + change.path() + "\n" + hunks(change), change)) {
      return;
    }
    String removal = change.before() == null ? "" : DELETE + " " + change.path() + "\n";
    if (Encoding.isText(after.bytes()) && edits.offer(removal + add(change, after), change)) {
      return;
    }
    // A moved file keeps what a new one cannot be given: its mode, and a missing final newline.
    for (int i = 0; change.before() == null && i < Math.min(deleted.size(), SOURCES_TRIED); i++) {
      FileChange gone = deleted.get(i);
      String hunks = hunks(new FileChange(change.path(), gone.before(), after));
      if (edits.offer(move(gone.path(), change.path()) + hunks, gone, change)) {
        deleted.remove(i);
        return;
      }
    }
    byte[] bytes = after.bytes();
    boolean cut = bytes.length > 0 && bytes[bytes.length - 1] != '\n';
    String what = cut ? "that the final newline is missing" : "this name, or these line ends";
    throw RoundTrip.unsayable("an envelope", change, TextChange.obstacle(change, what));
  }

  private static String add(FileChange change, Entry after) {
    List<String> lines = List.of(Utf8.decode(after.bytes()).split("\n", -1));
    return ADD
        + " "
        + change.path()
        + "\n"
        + TextChange.marked("+", lines.subList(0, lines.size() - 1));
  }

  private static String hunks(FileChange change) {
    TextChange text = TextChange.of(change);
    return text == null ? "" : text.hunks(true, EnvelopeWriter::hunk);
  }

  private static String hunk(Hunk hunk, boolean atEnd) {
    StringBuilder out = new StringBuilder("@@\n");
    int next = 0;
    for (Splice change : hunk.changes()) {
      out.append(TextChange.marked(" ", hunk.before().subList(next, change.from())));
      out.append(TextChange.marked("-", hunk.before().subList(change.from(), change.to())));
      out.append(TextChange.marked("+", change.lines()));
      next = change.to();
    }
    out.append(TextChange.marked(" ", hunk.before().subList(next, hunk.before().size())));
    return out + (atEnd ? EnvelopeParser.END_OF_FILE + "\n" : "");
  }

  private static String move(TreePath from, TreePath to) {
    return UPDATE + " " + from + "\n" + MOVE + " " + to + "\n";
  }
}
