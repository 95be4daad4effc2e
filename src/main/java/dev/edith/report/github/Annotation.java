package dev.edith.report.github;

import dev.edith.text.Location;
import dev.edith.text.Printable;
import dev.edith.text.Warning;
import java.util.Locale;
import java.util.Optional;

/**
 * A remark that GitHub shows beside a line.
 *
 * @param file from the folder in which edith was started, or empty
 * @param line from 1, or 0
 */
record Annotation(Level level, String file, int line, String title, String message) {
  /** GitHub cuts a message at about this length. */
  private static final int LONGEST_MESSAGE = 4000;

  private static final int LONGEST_TITLE = 250;

  enum Level {
    ERROR,
    WARNING,
    NOTICE
  }

  static Annotation of(Warning warning) {
    Location at = warning.at();
    String file = at == null ? "" : at.file();
    return new Annotation(
        Level.WARNING, file, at == null ? 0 : at.line(), "edith", warning.message());
  }

  /** The workflow command, given the file's path in the workspace if it has one. */
  String command(Optional<String> path) {
    StringBuilder out = new StringBuilder("::" + level.name().toLowerCase(Locale.ROOT) + " ");
    if (path.isPresent()) {
      out.append("file=").append(property(path.get())).append(',');
      out.append(line > 0 ? "line=" + line + "," : "");
    }
    out.append("title=").append(property(Printable.around(title, 0, LONGEST_TITLE)));
    String shown = Printable.around(message.stripTrailing(), 0, LONGEST_MESSAGE);
    return out.append("::").append(data(shown)).toString();
  }

  private static String data(String text) {
    String escaped = text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
    // A reader that knows only the older syntax finds its commands anywhere in a line.
    return Printable.line(escaped).replace("##[", "##\\u005b");
  }

  private static String property(String text) {
    return data(text).replace(":", "%3A").replace(",", "%2C");
  }
}
