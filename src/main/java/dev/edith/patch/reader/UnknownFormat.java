package dev.edith.patch.reader;

import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spelling;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Explains why a text is no patch, and what in it came nearest to being one. */
final class UnknownFormat {
  private static final String MESSAGE = "this is no patch in a format that edith knows";
  private static final int LINES_COMPARED = 1000;

  static Problem explain(Source source) {
    if (source.lines().stream().allMatch(String::isBlank)) {
      return source.error(0, "the patch is empty", "").details(formats());
    }
    int compared = Math.min(source.size(), LINES_COMPARED);
    for (int line = 0; line < compared; line++) {
      String hint = hint(source.line(line));
      if (!hint.isEmpty()) {
        return source.error(line, MESSAGE, hint).details(formats());
      }
    }
    return source.error(0, MESSAGE, "No line comes near to any of these.").details(formats());
  }

  /** A piece of a patch that stands outside any. The formats are listed if it came first. */
  static Problem fragment(Source source, int line, Format format, boolean first) {
    String message = "this line belongs in " + format.title + ", but stands outside one";
    String hint = "Move it into the patch, or start one above it with '" + format.firstLine + "'.";
    return source.error(line, message, hint).details(first ? formats() : List.of());
  }

  private static List<String> formats() {
    List<String> lines = new ArrayList<>(List.of("The formats, by their first lines:"));
    for (Format format : Format.values()) {
      lines.add("  " + format.firstLine + "   starts " + format.title);
    }
    return lines;
  }

  private static String hint(String line) {
    if (line.indexOf('\0') >= 0) {
      return "It holds NULs: it is binary, or UTF-16 without a byte order mark. Save it as UTF-8.";
    } else if (line.contains("\u001b[")) {
      return "It holds colour codes. Write the diff again with --no-color.";
    } else if (line.strip().indexOf('\r') >= 0) {
      return "Its lines end with a bare CR. Save it with LF or CRLF.";
    } else if (line.startsWith("***************")
        || line.matches("\\d+(,\\d+)?[acd]\\d+(,\\d+)?")) {
      return "This is a diff, but not a unified one. Write it again with diff -u.";
    }
    for (Format format : Format.values()) {
      if (resembles(line, format.firstLine)) {
        String nearest = "This line comes nearest to the start of " + format.title;
        return nearest + ". Check it and the lines below it.";
      }
    }
    return "";
  }

  private static boolean resembles(String line, String firstLine) {
    String text = Typography.plain(line).strip().toLowerCase(Locale.ROOT);
    String wanted = firstLine.toLowerCase(Locale.ROOT);
    boolean sameStart = text.regionMatches(0, wanted, 0, Math.min(wanted.length(), 4));
    return sameStart
        || text.contains(wanted)
        || Spelling.nearest(text, List.of(wanted)).isPresent();
  }
}
