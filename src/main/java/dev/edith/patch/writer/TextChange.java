package dev.edith.patch.writer;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.patch.Hunk;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.RunFinder;
import dev.edith.text.Utf8;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The change of a text file as a writer needs it: which lines differ, line ends aside.
 *
 * @param before the writer's own copy, which it may edit
 * @param splices in rising order, each indexing the lines as they were
 */
record TextChange(Lines before, Lines after, List<Splice> splices) {
  /** Up to this much context, every way to share it between above and below is tried. */
  private static final int NEAR = 8;

  /** Some splices, in a list of their own, and the lines around them. */
  record Span(int from, int to, List<Splice> splices) {
    boolean isUnique(Lines lines, RunFinder finder) {
      return from < to && finder.first(2, lines.subList(from, to)).size() == 1;
    }

    Span joined(Span below) {
      splices.addAll(below.splices);
      return new Span(Math.min(from, below.from), Math.max(to, below.to), splices);
    }

    Hunk hunk(Lines lines) {
      Stream<Splice> within =
          splices.stream().map(it -> new Splice(it.from() - from, it.to() - from, it.lines()));
      return new Hunk(new Location("", 1, 1, ""), lines.subList(from, to), within.toList());
    }
  }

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

  /**
   * Writes hunks that are each unique and share no line. The writer learns whether one must end
   * where the file does. Only with {@code mayEnd} may a hunk be told apart by that.
   */
  String hunks(boolean mayEnd, BiFunction<Hunk, Boolean, String> writer) {
    RunFinder finder = new RunFinder(before, new HashSet<>(before));
    Predicate<Span> enough =
        it -> it.isUnique(before, finder) || (mayEnd && it.to() == before.size());
    Deque<Span> spans = new ArrayDeque<>();
    for (Splice splice : splices) {
      if (!spans.isEmpty() && spans.getLast().to() == before.size()) {
        spans.getLast().splices().add(splice);
        continue;
      }
      Span span = least(splice, enough);
      while (!spans.isEmpty() && spans.getLast().to() > span.from()) {
        span = spans.removeLast().joined(span);
      }
      spans.add(span);
    }
    return spans.stream()
        .map(span -> writer.apply(span.hunk(before), !span.isUnique(before, finder)))
        .collect(Collectors.joining());
  }

  /**
   * The shortest span around a change that is {@code enough}, and in which the change does not look
   * as if it had been made before. At worst that is the whole file.
   */
  Span least(Splice splice, Predicate<Span> enough) {
    for (int context = 0; ; context += context < NEAR ? 1 : context) {
      for (int above = context; above >= 0; above -= context <= NEAR ? 1 : context / NEAR) {
        int from = Math.max(0, splice.from() - above);
        int to = Math.min(before.size(), splice.to() + context - above);
        Span span = new Span(from, to, new ArrayList<>(List.of(splice)));
        if (to - from == before.size()
            || (from < to
                && enough.test(span)
                && span.hunk(before).resultAround(before, from) < 0)) {
          return span;
        }
      }
    }
  }

  /** A reader takes one CR off each line, so a line that is to keep one gets two. */
  static String marked(String mark, List<String> lines) {
    return lines.stream()
        .map(line -> mark + line + (line.endsWith("\r") ? "\r\n" : "\n"))
        .collect(Collectors.joining());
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
