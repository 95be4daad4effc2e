package dev.edith.patch;

import dev.edith.text.Lines;
import dev.edith.text.Source;
import dev.edith.text.Typography;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** Undoes the indent of a patch that was pasted into a list item, a mail or a string literal. */
public final class Margin {
  private final Source source;
  private final Map<String, Source> byMargin = new HashMap<>();

  public Margin(Source source) {
    this.source = source;
  }

  /** The number of spaces and tabs, no-break spaces too, that the line starts with. */
  public static int width(String line) {
    int width = 0;
    while (width < line.length()
        && (line.charAt(width) == '\t' || Typography.plain(line.charAt(width)) == ' ')) {
      width++;
    }
    return width;
  }

  /** A marker line without its padding. */
  public static String trim(String line) {
    int end = line.length();
    while (end > 0 && Typography.plain(line.charAt(end - 1)) <= ' ') {
      end--;
    }
    return line.substring(Math.min(width(line), end), end);
  }

  /** The text without the indent that all of the patch at {@code opening} has, if there is one. */
  public Source remove(int opening, Format format) {
    // A selection often starts after the indent of its first line.
    boolean below = indent(source.line(opening)).isEmpty() && format.hasEndMarker();
    String margin = indent(source.lineOrEmpty(below ? opening + 1 : opening));
    if (margin.isEmpty()) {
      return source;
    } else if (format.hasEndMarker()) {
      // Marker lines may be padded, so only an indent that lasts to the end marker is a margin.
      IntPredicate outside = i -> !source.line(i).startsWith(margin) && !source.line(i).isBlank();
      int stop = source.findIndex(opening + 1, outside.or(i -> format.closesAt(source, i)));
      if (stop == source.size() || outside.test(stop)) {
        return source;
      }
    }
    Consumer<Lines> outdent = lines -> lines.replaceAll(line -> outdented(line, margin));
    return byMargin.computeIfAbsent(margin, unused -> source.edited(margin.length(), outdent));
  }

  private static String outdented(String line, String margin) {
    if (line.startsWith(margin)) {
      return line.substring(margin.length());
    }
    return line.isBlank() ? "" : line;
  }

  private static String indent(String line) {
    return line.isBlank() ? "" : line.substring(0, width(line));
  }
}
