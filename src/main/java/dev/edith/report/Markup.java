package dev.edith.report;

import dev.edith.text.Printable;
import java.util.stream.Stream;

/** HTML or XML that is being written, in which a user's text stays text. */
final class Markup {
  private final StringBuilder out = new StringBuilder();

  /** Each {@code %s} takes a value, as one line. Controls are spelled out, as XML needs. */
  Markup add(String template, Object... values) {
    Stream<String> lines = Stream.of(values).map(value -> escape(Printable.line(value.toString())));
    return verbatim(template.formatted(lines.toArray()));
  }

  Markup text(String text) {
    return verbatim(escape(Printable.text(text)));
  }

  Markup verbatim(String markup) {
    out.append(markup);
    return this;
  }

  @Override
  public String toString() {
    return out.toString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&#34;");
  }
}
