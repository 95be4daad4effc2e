package dev.edith.patch.envelope;

import dev.edith.patch.Context;
import dev.edith.patch.TextChange;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Writes the hunks of one file, each unique by itself, in order, and sharing no line. */
final class HunkWriter {
  private static final int NEAR = 20;
  private static final int FAR = 1000;

  /** The splices from number {@code first} on, up to the next hunk's, with these lines around. */
  private record Span(int from, int to, int first, boolean atEnd) {}

  private HunkWriter() {}

  static String write(TextChange text) {
    Lines lines = text.before();
    List<Splice> splices = text.splices();
    List<Span> spans = spans(lines, splices);
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      int last = i + 1 < spans.size() ? spans.get(i + 1).first() : splices.size();
      out.append("@@\n");
      int next = span.from();
      for (Splice splice : splices.subList(span.first(), last)) {
        append(out, ' ', lines.subList(next, splice.from()));
        append(out, '-', lines.subList(splice.from(), splice.to()));
        append(out, '+', splice.lines());
        next = splice.to();
      }
      append(out, ' ', lines.subList(next, span.to()));
      out.append(span.atEnd() ? EnvelopeFormat.END_OF_FILE + "\n" : "");
    }
    return out.toString();
  }

  /** A reader takes one CR off each line, so a line that is to keep one gets two. */
  static void append(StringBuilder out, char mark, List<String> lines) {
    for (String line : lines) {
      out.append(mark).append(line).append(line.endsWith("\r") ? "\r\n" : "\n");
    }
  }

  private static List<Span> spans(Lines lines, List<Splice> splices) {
    RunFinder finder = new RunFinder(lines, new HashSet<>(lines));
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < splices.size(); i++) {
      Span span = span(lines, finder, splices.get(i), i);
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
      while (i + 1 < splices.size() && span.atEnd()) {
        i++;
      }
    }
    return spans;
  }

  private static Span span(Lines lines, RunFinder finder, Splice splice, int number) {
    Context context = Context.least(lines, finder, splice.from(), splice.to(), NEAR);
    if (context == null && lines.size() - splice.to() > NEAR) {
      context = Context.least(lines, finder, splice.from(), splice.to(), FAR);
    }
    boolean endIsNearer = context == null || lines.size() - splice.from() < context.size() - 1;
    return context == null || endIsNearer
        ? new Span(splice.from(), lines.size(), number, true)
        : new Span(context.from(), context.to(), number, false);
  }
}
