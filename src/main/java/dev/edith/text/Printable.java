package dev.edith.text;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Makes a user's text inert, by spelling out whatever a terminal or a report would act on. */
public final class Printable {
  private static final int LONGEST_MESSAGE = 1000;

  /** Keeps line feeds and tabs. */
  public static String text(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (c == '\r') {
        out.append("\\r");
      } else if (c == '\n' || c == '\t' || !acts(c)) {
        out.appendCodePoint(c);
      } else if (c < 0x80 || Utf8.isEscape(c)) {
        out.append(String.format(Locale.ROOT, "\\x%02x", c & 0xFF));
      } else {
        out.append(String.format(Locale.ROOT, "\\u%04x", c));
      }
    }
    return out.toString();
  }

  /** Yields exactly one line. */
  public static String line(String text) {
    return text(text).replace("\n", "\\n");
  }

  /** At most {@code width} characters around {@code index}, with an ellipsis at each cut. */
  public static String around(String text, int index, int width) {
    int start = windowStart(text, index, width);
    int end = Math.min(text.length(), start + width);
    if (end < text.length() && Character.isHighSurrogate(text.charAt(end - 1))) {
      end++;
    }
    return (start > 0 ? "…" : "") + text.substring(start, end) + (end < text.length() ? "…" : "");
  }

  /** The first few of some things, as in "a, b and 3 more". */
  public static String some(Collection<?> all, int most) {
    String shown = all.stream().limit(most).map(Object::toString).collect(Collectors.joining(", "));
    return all.size() > most ? shown + " and " + (all.size() - most) + " more" : shown;
  }

  /** A message that quotes a very long text, without its middle. */
  static String shortened(String message) {
    return message.length() <= LONGEST_MESSAGE
        ? message
        : around(message, 0, LONGEST_MESSAGE / 2)
            + around(message, message.length(), LONGEST_MESSAGE / 2).substring(1);
  }

  static int windowStart(String text, int index, int width) {
    int start = Math.max(0, Math.min(index - width / 2, text.length() - width));
    return start > 0 && Character.isHighSurrogate(text.charAt(start - 1)) ? start - 1 : start;
  }

  private static boolean acts(int c) {
    boolean reorders = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    boolean noCharacter = (c >= 0xD800 && c <= 0xDFFF) || c == 0xFFFE || c == 0xFFFF;
    return Character.isISOControl(c) || reorders || noCharacter;
  }
}
