package dev.edith.patch.writer;

import static dev.edith.patch.envelope.EnvelopeFormat.ADD;
import static dev.edith.patch.envelope.EnvelopeFormat.BEGIN;
import static dev.edith.patch.envelope.EnvelopeFormat.DELETE;
import static dev.edith.patch.envelope.EnvelopeFormat.END;
import static dev.edith.patch.envelope.EnvelopeFormat.MOVE;
import static dev.edith.patch.envelope.EnvelopeFormat.UPDATE;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.Hunk;
import dev.edith.patch.envelope.EnvelopeFormat;
import dev.edith.text.Encoding;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.List;

/** Writes an envelope: deletions first, since they make room, then moves, then the rest. */
public final class EnvelopeWriter {
  private static final int SOURCES_TRIED = 20;

  private final List<FileChange> deleted = new ArrayList<>();
  private final StringBuilder moves = new StringBuilder();
  private final StringBuilder edits = new StringBuilder();

  private EnvelopeWriter() {}

  public static String write(List<FileChange> changes) {
    return new EnvelopeWriter().all(changes);
  }

  private String all(List<FileChange> all) {
    List<FileChange> changes = Rename.without(all, it -> tried(moves, move(it), it.both()));
    changes.stream().filter(change -> change.after() == null).forEach(deleted::add);
    for (FileChange change : changes) {
      if (change.after() != null) {
        edit(change, change.after());
      }
    }
    StringBuilder out = new StringBuilder();
    for (FileChange change : deleted) {
      if (!tried(out, DELETE + " " + change.path() + "\n", List.of(change))) {
        throw RoundTrip.unsayable("an envelope", change, "this name");
      }
    }
    return wrap(out.append(moves).append(edits).toString());
  }

  private void edit(FileChange change, Entry after) {
    List<FileChange> alone = List.of(change);
    if (change.before() != null
        && tried(edits, UPDATE + " " + change.path() + "\n" + hunks(change), alone)) {
      return;
    }
    String removal = change.before() == null ? "" : DELETE + " " + change.path() + "\n";
    if (Encoding.isText(after.bytes()) && tried(edits, removal + add(change, after), alone)) {
      return;
    }
    // A moved file keeps what a new one cannot be given: its mode, and a missing final newline.
    for (int i = 0; change.before() == null && i < Math.min(deleted.size(), SOURCES_TRIED); i++) {
      Rename rename = new Rename(deleted.get(i), change);
      String hunks = hunks(new FileChange(change.path(), rename.from().before(), after));
      if (tried(edits, move(rename) + hunks, rename.both())) {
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
    return ADD + " " + change.path() + "\n" + Spans.marked("+", lines.subList(0, lines.size() - 1));
  }

  private static String hunks(FileChange change) {
    TextChange text = TextChange.of(change);
    return text == null ? "" : Spans.write(text, true, EnvelopeWriter::hunk);
  }

  private static String hunk(Hunk hunk, boolean atEnd) {
    StringBuilder out = new StringBuilder("@@\n");
    int next = 0;
    for (Splice change : hunk.changes()) {
      out.append(Spans.marked(" ", hunk.before().subList(next, change.from())));
      out.append(Spans.marked("-", hunk.before().subList(change.from(), change.to())));
      out.append(Spans.marked("+", change.lines()));
      next = change.to();
    }
    out.append(Spans.marked(" ", hunk.before().subList(next, hunk.before().size())));
    return out + (atEnd ? EnvelopeFormat.END_OF_FILE + "\n" : "");
  }

  private static String move(Rename rename) {
    return UPDATE + " " + rename.from().path() + "\n" + MOVE + " " + rename.to().path() + "\n";
  }

  private static boolean tried(StringBuilder out, String text, List<FileChange> changes) {
    boolean holds = RoundTrip.holds(wrap(text), changes);
    out.append(holds ? text : "");
    return holds;
  }

  private static String wrap(String operations) {
    return BEGIN + "\n" + operations + END + "\n";
  }
}
