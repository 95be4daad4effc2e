package dev.edith.patch.mail;

import dev.edith.patch.Margin;
import dev.edith.text.Location;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The author, date and subject at the top of a mail's body, as when someone sends another's commit
 * or pastes the output of {@code git format-patch}. They take the place of the mail's own.
 */
final class InBodyHeaders {
  private static final List<String> NAMES = List.of("from", "date", "subject");

  private final List<String> lines;
  private final Map<String, String> values = new HashMap<>();
  private int line;

  InBodyHeaders(List<String> lines, Location at) {
    this.lines = lines;
    while (line < lines.size() && (lines.get(line).isBlank() ? values.isEmpty() : read(at))) {
      line++;
    }
  }

  /** The value that the body gives, or else the header's. */
  String or(String name, MailHeaders headers) {
    return values.getOrDefault(name, headers.get(name));
  }

  /** The lines of the message below them. */
  List<String> rest() {
    return lines.subList(line, lines.size());
  }

  /** Takes the header that starts at the current line, and stays on its last line. */
  private boolean read(Location at) {
    String text = lines.get(line);
    if (text.startsWith(">") && Mail.isFromGit(text.substring(1))) {
      return true;
    }
    if (text.startsWith("[PATCH] ")) {
      values.put("subject", text);
      return true;
    }
    int colon = text.indexOf(':');
    String name = text.substring(0, Math.max(0, colon)).toLowerCase(Locale.ROOT);
    if (!NAMES.contains(name) || values.containsKey(name)) {
      return false;
    }
    StringBuilder folded = new StringBuilder(text.substring(colon + 1));
    int last = line;
    while (last + 1 < lines.size()
        && Margin.width(lines.get(last + 1)) > 0
        && !lines.get(last + 1).isBlank()) {
      folded.append(' ').append(lines.get(++last).strip());
    }
    String value = folded.toString().strip();
    // "From: the manual" and "Date: soon" are the first words of a message.
    if ((name.equals("from") && Fields.sender(value, at) == null)
        || (name.equals("date") && Fields.date(value) == null)) {
      return false;
    }
    values.put(name, value);
    line = last;
    return true;
  }
}
