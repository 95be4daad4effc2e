package dev.edith.patch.writer;

import dev.edith.patch.Hunk;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Chooses the hunks that a writer makes of a file: each unique by itself, and sharing no line. */
public final class Spans {
  private static final int NEAR = 20;
  private static final int FAR = 1000;

  /** The splices from number {@code first} on, up to the next hunk's, with these lines around. */
  public record Span(int from, int to, int first, boolean atEnd) {}

  private Spans() {}

  /** With {@code mayEnd}, a hunk may instead be told apart by reaching the end of the file. */
  public static List<Span> of(TextChange text, boolean mayEnd) {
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
    return spans;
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
  private static Span widened(Span span, Lines lines, Splice splice) {
    Location nowhere = new Location("", 1, 1, "");
    for (int reach = 0; ; reach = 2 * reach + 1) {
      int from = Math.max(0, span.from() - reach);
      int to = Math.min(lines.size(), span.to() + reach);
      Splice change = new Splice(splice.from() - from, splice.to() - from, splice.lines());
      if (new Hunk(nowhere, lines.subList(from, to), List.of(change)).resultAround(lines, from)
          < 0) {
        return new Span(from, to, span.first(), span.atEnd());
      }
    }
  }
}
