package dev.edith.patch.xgit;

import dev.edith.patch.xgit.Locator.Span;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.search.KeyScanner;
import dev.edith.text.search.LineIndex;
import dev.edith.text.search.NearMiss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A text file in which keys are sought. It is indexed once it has been read through twice. */
public final class XgitFile {
  /** Finding the nearest line takes a pass over the file, so later misfits go without. */
  private static final int MOST_EXPLAINED = 25;

  private final String name;
  private final Lines lines;
  private final Supplier<KeyScanner> scanner;
  private @Nullable LineIndex index;
  private long linesRead;
  private int explained;

  /** The scanner knows every folded key that will be sought. */
  public XgitFile(String name, Lines lines, Supplier<KeyScanner> scanner) {
    this.name = name;
    this.lines = lines;
    this.scanner = scanner;
  }

  String name() {
    return name;
  }

  Lines lines() {
    return lines;
  }

  /** A copy that lacks some lines. */
  XgitFile without(Span span) {
    Lines copy = lines.copy(0, lines.size());
    copy.splice(span.from(), span.to(), List.of());
    return new XgitFile(name, copy, scanner);
  }

  public void splice(int from, int to, List<String> added) {
    lines.splice(from, to, added);
    if (index != null) {
      index.spliced(from, to, added.size());
    }
  }

  /** The first {@code most} lines in the span that hold the keys. */
  public List<Integer> matches(Keys keys, Span span, int most) {
    if (index == null && linesRead > lines.size()) {
      KeyScanner all = scanner.get();
      index = new LineIndex(lines, line -> all.keysIn(Keys.fold(line)));
    }
    if (index != null) {
      String rarest = keys.folded().get(index.rarest(keys.folded()));
      long expectedReads = (long) most * lines.size() / Math.max(1, index.estimate(rarest));
      if (index.estimate(rarest) < Math.min(expectedReads, span.to() - span.from())) {
        return matchesAmong(index.places(rarest), keys, span, most);
      }
    }
    List<Integer> found = new ArrayList<>();
    for (int line = span.from(); line < span.to() && found.size() < most; line++) {
      linesRead++;
      if (keys.match(lines.get(line))) {
        found.add(line);
      }
    }
    return found;
  }

  /** Why no line in the span holds the keys. */
  Problem explain(String message, Keys keys, Span span) {
    if (++explained > MOST_EXPLAINED) {
      return new Problem(Problem.Kind.NO_MATCH, message).inFile(name);
    }
    return NearMiss.noLineHolds(
            message, name, lines.subList(0, span.to()), span.from(), keys.written())
        .hint("All keys must stand on one line. On one line, keys= splits at | or else at commas.");
  }

  private List<Integer> matchesAmong(int[] places, Keys keys, Span span, int most) {
    List<Integer> found = new ArrayList<>();
    int first = Arrays.binarySearch(places, span.from());
    for (int i = first < 0 ? -first - 1 : first;
        i < places.length && places[i] < span.to() && found.size() < most;
        i++) {
      if (keys.match(lines.get(places[i]))) {
        found.add(places[i]);
      }
    }
    return found;
  }
}
