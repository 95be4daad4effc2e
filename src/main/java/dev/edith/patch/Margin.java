package dev.edith.patch;

import dev.edith.text.Source;
import dev.edith.text.Typography;
import java.util.HashMap;
import java.util.Map;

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
    String margin = indent(source.line(opening));
    // A selection often starts after the indent of its first line.
    if (margin.isEmpty() && format.hasEndMarker() && opening + 1 < source.size()) {
      margin = indent(source.line(opening + 1));
    }
    if (margin.isEmpty()
        || (format.hasEndMarker() && !closesWithin(source, opening, margin, format))) {
      return source;
    }
    return byMargin.computeIfAbsent(margin, this::without);
  }

  private Source without(String margin) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < source.size(); i++) {
      String line = source.line(i);
      if (line.startsWith(margin)) {
        text.append(line, margin.length(), line.length());
      } else if (!line.isBlank()) {
        text.append(line);
      }
      if (i + 1 < source.size() || source.lines().finalNewline()) {
        text.append(source.lines().isCrlf(i) ? "\r\n" : "\n");
      }
    }
    return source.embedded(text.toString(), 0, margin.length());
  }

  /** Marker lines may be padded, so only an indent that lasts to the end marker is a margin. */
  private static boolean closesWithin(Source source, int opening, String margin, Format format) {
    for (int i = opening + 1; i < source.size(); i++) {
      if (!source.line(i).startsWith(margin) && !source.line(i).isBlank()) {
        return false;
      }
      if (format.closesAt(source, i)) {
        return true;
      }
    }
    return false;
  }

  private static String indent(String line) {
    return line.isBlank() ? "" : line.substring(0, width(line));
  }
}
