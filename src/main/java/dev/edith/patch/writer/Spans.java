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
import java.util.stream.Collectors;

/** Chooses the hunks that a writer makes of a file: each unique by itself, and sharing no line. */
public final class Spans {
  private static final int NEAR = 20;
  private static final int FAR = 1000;

  /** The splices from number {@code first} on, up to the next hunk's, with these lines around. */
  public record Span(int from, int to, int first, boolean atEnd) {
    /** The lines of the span, with those changes. */
    Hunk hunk(Lines lines, List<Splice> splices) {
      return new Hunk(
          new Location("", 1, 1, ""),
          lines.subList(from, to),
          splices.stream()
              .map(it -> new Splice(it.from() - from, it.to() - from, it.lines()))
              .toList());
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
      Span span = widened(span(lines, finder, splices.get(i), i, mayEnd), lines, splices.get(i));
      while (!spans.isEmpty() && spans.get(spans.size() - 1).to() > span.from()) {
        Span above = spans.remove(spans.size() - 1);
        span =
            new Span(
                Math.min(above.from(), span.from()),
                Math.max(above.to(), span.to()),
                above.first(),
                above.atEnd() || span.atEnd());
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

  private static Span span(
      Lines lines, RunFinder finder, Splice splice, int number, boolean mayEnd) {
    Context context = Context.least(lines, finder, splice.from(), splice.to(), NEAR);
    if (context == null && (!mayEnd || lines.size() - splice.to() > NEAR)) {
      context = Context.least(lines, finder, splice.from(), splice.to(), FAR);
    }
    if (mayEnd && (context == null || lines.size() - splice.from() < context.size() - 1)) {
      return new Span(splice.from(), lines.size(), number, true);
    }
    return context == null
        ? new Span(0, lines.size(), number, false)
        : new Span(context.from(), context.to(), number, false);
  }

  /** Takes in more lines for as long as the hunk would look as if it had been applied before. */
  static Span widened(Span span, Lines lines, Splice splice) {

    for (int reach = 0; ; reach = 2 * reach + 1) {
      int from = Math.max(0, span.from() - reach);
      int to = Math.min(lines.size(), span.to() + reach);
      Span wider = new Span(from, to, span.first(), span.atEnd());
      if (wider.hunk(lines, List.of(splice)).resultAround(lines, from) < 0) {
        return wider;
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
