package dev.edith.patch.writer;

import dev.edith.patch.Hunk;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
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

  /** The splices from number {@code first} on, up to the next hunk's, with these lines around. */
  record Span(int from, int to, int first, boolean atEnd) {
    boolean isUnique(Lines lines, RunFinder finder) {
      return from < to && finder.forwards(lines.subList(from, to), 0, 2).size() == 1;
    }

    Span joined(Span below) {
      return new Span(
          Math.min(from, below.from), Math.max(to, below.to), first, atEnd || below.atEnd);
    }

    /** The lines of the span, with those changes. */
    Hunk hunk(Lines lines, List<Splice> splices) {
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
    List<Splice> splices = text.splices();
    RunFinder finder = new RunFinder(lines, new HashSet<>(lines));
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < splices.size(); i++) {
      Predicate<Span> enough =
          it -> it.isUnique(lines, finder) || (mayEnd && it.to() == lines.size());
      Span least = least(lines, splices.get(i), enough);
      Span span = new Span(least.from(), least.to(), i, !least.isUnique(lines, finder));
      while (!spans.isEmpty() && spans.get(spans.size() - 1).to() > span.from()) {
        span = spans.remove(spans.size() - 1).joined(span);
      }
      spans.add(span);
      while (i + 1 < splices.size() && (span.atEnd() || span.to() - span.from() == lines.size())) {
        i++;
      }
    }
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      int last = i + 1 < spans.size() ? spans.get(i + 1).first() : splices.size();
      out.append(writer.apply(span.hunk(lines, splices.subList(span.first(), last)), span.atEnd()));
    }
    return out.toString();
  }

  /**
   * The shortest span around a change that is {@code enough}, and in which the change does not look
   * as if it had been made before. At worst that is the whole file.
   */
  static Span least(Lines lines, Splice splice, Predicate<Span> enough) {
    for (int context = 0; ; context += context < NEAR ? 1 : context) {
      for (int above = context; above >= 0; above -= context <= NEAR ? 1 : context / NEAR) {
        int from = Math.max(0, splice.from() - above);
        Span span = new Span(from, Math.min(lines.size(), splice.to() + context - above), 0, false);
        if (span.to() - from == lines.size()
            || (from < span.to()
                && enough.test(span)
                && span.hunk(lines, List.of(splice)).resultAround(lines, from) < 0)) {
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
