package dev.edith.patch.writer;

import dev.edith.patch.Hunk;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.search.RunFinder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the hunks that a writer makes of a file: each unique by itself, and sharing no line. */
final class Spans {
  /** Up to this much context, every way to share it between above and below is tried. */
  private static final int NEAR = 8;

  /** Some splices, in a list of their own, and the lines around them. */
  record Span(int from, int to, List<Splice> splices) {
    boolean isUnique(Lines lines, RunFinder finder) {
      return from < to && finder.forwards(lines.subList(from, to), 0, 2).size() == 1;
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

  private Spans() {}

  /**
   * Writes each hunk, of which the writer learns whether it must end where the file does. Only with
   * {@code mayEnd} may a hunk be told apart by that.
   */
  static String write(TextChange text, boolean mayEnd, BiFunction<Hunk, Boolean, String> writer) {
    Lines lines = text.before();
    RunFinder finder = new RunFinder(lines, new HashSet<>(lines));
    Predicate<Span> enough =
        it -> it.isUnique(lines, finder) || (mayEnd && it.to() == lines.size());
    Deque<Span> spans = new ArrayDeque<>();
    for (Splice splice : text.splices()) {
      if (!spans.isEmpty() && spans.getLast().to() == lines.size()) {
        spans.getLast().splices().add(splice);
        continue;
      }
      Span span = least(lines, splice, enough);
      while (!spans.isEmpty() && spans.getLast().to() > span.from()) {
        span = spans.removeLast().joined(span);
      }
      spans.add(span);
    }
    return spans.stream()
        .map(span -> writer.apply(span.hunk(lines), !span.isUnique(lines, finder)))
        .collect(Collectors.joining());
  }

  /**
   * The shortest span around a change that is {@code enough}, and in which the change does not look
   * as if it had been made before. At worst that is the whole file.
   */
  static Span least(Lines lines, Splice splice, Predicate<Span> enough) {
    for (int context = 0; ; context += context < NEAR ? 1 : context) {
      for (int above = context; above >= 0; above -= context <= NEAR ? 1 : context / NEAR) {
        int from = Math.max(0, splice.from() - above);
        int to = Math.min(lines.size(), splice.to() + context - above);
        Span span = new Span(from, to, new ArrayList<>(List.of(splice)));
        if (to - from == lines.size()
            || (from < to && enough.test(span) && span.hunk(lines).resultAround(lines, from) < 0)) {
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
}
