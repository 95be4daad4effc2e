package dev.edith.patch.writer;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Utf8;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The change of a text file as a writer needs it: which lines differ, line ends aside.
 *
 * @param before the writer's own copy, which it may edit
 * @param splices in rising order, each indexing the lines as they were
 */
record TextChange(Lines before, Lines after, List<Splice> splices) {
  /** Null unless there is a text file afterwards, and a text file or nothing before. */
  static @Nullable TextChange of(FileChange change) {
    Entry old = change.before() == null ? new Entry.File(new byte[0], 0) : change.before();
    if (change.after() == null || !isText(old) || !isText(change.after())) {
      return null;
    }
    Lines before = Lines.of(old.bytes());
    // A byte order mark that is new can only be written as part of the first line.
    String mark = before.hasBom() ? "" : "\uFEFF";
    Lines after = Lines.of(mark + Utf8.decode(change.after().bytes()));
    return new TextChange(before, after, Diffs.splices(before, after));
  }

  /** The splices as they are made one after the other, each in the lines that the last has left. */
  List<Splice> inTurn() {
    List<Splice> shifted = new ArrayList<>();
    int growth = 0;
    for (Splice splice : splices) {
      shifted.add(new Splice(splice.from() + growth, splice.to() + growth, splice.lines()));
      growth += splice.lines().size() - (splice.to() - splice.from());
    }
    return shifted;
  }

  /** Whether lines that go in at a gap seem to be there already, so that a reader may skip them. */
  boolean repeats(int gap, List<String> added) {
    return RunFinder.standsAt(before, gap, added)
        || RunFinder.standsAt(before, gap - added.size(), added);
  }

  /** What the change does beyond editing lines, for a refusal; else the given phrase. */
  static String obstacle(FileChange change, String otherwise) {
    Entry before = change.before();
    Entry after = change.after();
    if (after == null) {
      return "that a file is deleted";
    } else if (after instanceof Entry.Link || before instanceof Entry.Link) {
      return "what a symbolic link points to";
    } else if (!isText(after) || (before != null && !isText(before))) {
      return "what a binary or UTF-16 file holds";
    } else if (after.gitMode() != (before == null ? 0100644 : before.gitMode())) {
      return "whether a file is executable";
    } else if (change.path().toString().contains("\n")) {
      return "a name with a line break";
    }
    return otherwise;
  }

  private static boolean isText(Entry entry) {
    return entry instanceof Entry.File && Encoding.isText(entry.bytes());
  }
}
