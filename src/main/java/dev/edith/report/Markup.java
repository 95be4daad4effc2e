package dev.edith.report;

import dev.edith.text.Printable;

/** Escapes a user's text for HTML, also where that HTML stands inside Markdown. */
public final class Markup {
  private Markup() {}

  public static String text(String text) {
    return entities(Printable.text(text));
  }

  public static String line(String text) {
    return entities(Printable.line(text));
  }

  private static String entities(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> out.append("&amp;");
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '"', '[', '`', '|', '*' -> out.append("&#").append((int) c).append(';');
        default -> out.append(c);
      }
    }
    return out.toString();
  }
}
