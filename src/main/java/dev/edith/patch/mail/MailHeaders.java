package dev.edith.patch.mail;

import dev.edith.patch.Margin;
import dev.edith.patch.PatchHeader;
import dev.edith.text.Location;
import dev.edith.text.Source;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The unfolded headers of a mail or of one of its parts. */
final class MailHeaders {
  /** As many as {@code git format-patch} writes, and then some. */
  static final int USUAL_LINES = 12;

  private final Source source;
  private final Map<String, String> values = new HashMap<>();
  private final Map<String, Integer> lines = new HashMap<>();
  private final int end;

  MailHeaders(Source source, int from) {
    this.source = source;
    int line = from;
    while (line < source.size() && !nameOf(source.line(line)).isEmpty()) {
      String name = nameOf(source.line(line));
      lines.putIfAbsent(name, line);
      StringBuilder value = new StringBuilder(source.line(line).substring(name.length() + 1));
      for (line++; line < source.size() && isFolded(source.line(line), 0); line++) {
        value.append(' ').append(source.line(line).stripLeading());
      }
      values.putIfAbsent(name, value.toString().strip());
    }
    end = line;
  }

  /** Whether headers that name a sender and a subject start at this line, at whatever indent. */
  static boolean startAt(Source source, int from) {
    if (from >= source.size() || nameOf(Margin.trim(source.line(from))).isEmpty()) {
      return false;
    }
    int indent = Margin.width(source.line(from));
    boolean sender = false;
    boolean subject = false;
    for (int line = from; line < source.size() && belongs(source, line, indent); line++) {
      String name = nameOf(source.line(line).substring(indent));
      sender |= name.equals("from");
      subject |= name.equals("subject");
    }
    return sender && subject;
  }

  /** Whether the line is a header with this indent, or the continuation of one. */
  static boolean belongs(Source source, int line, int indent) {
    String text = source.line(line);
    return isFolded(text, indent)
        || (!nameOf(Margin.trim(text)).isEmpty()
            && PatchHeader.fieldOf(Margin.trim(text)) == null
            && Margin.width(text) == indent);
  }

  /** Empty if the header is missing. The name is in lower case. */
  String get(String name) {
    return values.getOrDefault(name, "");
  }

  /** The value of {@code name=value} or {@code name="value"} in a header, or nothing. */
  String parameter(String header, String name) {
    for (String part : get(header).split(";", -1)) {
      String text = part.strip();
      if (text.regionMatches(true, 0, name + "=", 0, name.length() + 1)) {
        return text.substring(name.length() + 1).replace("\"", "");
      }
    }
    return "";
  }

  Location at(String name) {
    return source.at(lines.getOrDefault(name, 0), 0);
  }

  /** The index of the line after the headers. */
  int end() {
    return end;
  }

  /** The index of the line after the blank one that follows the headers. */
  int bodyStart() {
    return end < source.size() && source.line(end).isBlank() ? end + 1 : end;
  }

  private static boolean isFolded(String line, int indent) {
    return Margin.width(line) > indent && !line.isBlank();
  }

  private static String nameOf(String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == ':') {
        return line.substring(0, i).toLowerCase(Locale.ROOT);
      }
      if (c >= 0x80 || !(Character.isLetterOrDigit(c) || (i > 0 && (c == '-' || c == '_')))) {
        break;
      }
    }
    return "";
  }
}
