package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Lines;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/** Gives a heredoc another text, keeping its marker and margin where the text allows. */
public final class HeredocRewriter {
  private HeredocRewriter() {}

  /**
   * Edits the lines of the heredoc's file. Rewrite later heredocs first, as lines shift.
   *
   * @return false, with nothing edited, if no heredoc can hold the text
   */
  public static boolean rewrite(Lines file, Heredoc heredoc, String text) {
    String marker = heredoc.marker();
    String unused = "END";
    for (int n = 2; text.contains(unused); n *= 2) {
      unused = "END" + n;
    }
    for (String candidate : List.of(marker, "<" + marker + ">", unused, "<" + unused + ">")) {
      List<String> lines = body(heredoc, text, candidate);
      if (readsBack(lines, candidate, text)) {
        int header = heredoc.opening().line();
        int closing = heredoc.closing().line();
        int last = lines.size() - 1;
        String after = file.get(closing).substring(heredoc.closing().column() + marker.length());
        lines.set(last, lines.get(last) + after);
        String line = file.get(header);
        int column = heredoc.opening().column();
        lines.add(
            0, line.substring(0, column) + candidate + line.substring(column + marker.length()));
        file.splice(header, closing + 1, lines);
        return true;
      }
    }
    return false;
  }

  private static List<String> body(Heredoc heredoc, String text, String marker) {
    boolean verbatim = Heredoc.isVerbatim(marker);
    List<String> lines = new ArrayList<>();
    for (String line : text.split("\n", -1)) {
      lines.add(line.isEmpty() || verbatim ? line : heredoc.margin() + line);
    }
    Cursor.Mark closing = heredoc.closing();
    String indent = heredoc.source().line(closing.line()).substring(0, closing.column());
    String last = lines.get(lines.size() - 1);
    boolean keepsIndent = last.isEmpty() && !verbatim && indent.isBlank();
    lines.set(lines.size() - 1, (keepsIndent ? indent : last) + marker);
    return lines;
  }

  private static boolean readsBack(List<String> lines, String marker, String text) {
    Cursor cursor = new Cursor(Source.of("", marker + "\n" + String.join("\n", lines)));
    return Heredoc.read(cursor).text().equals(text) && cursor.atEnd();
  }
}
