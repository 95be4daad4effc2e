package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Lines;
import dev.edith.text.Source;
import java.math.BigInteger;
import java.util.List;

/** Writes sections whose text must reach its reader unchanged. */
public final class HeredocWriter {
  private HeredocWriter() {}

  /** The text must end with a line feed. */
  public static String verbatim(String keyword, String text) {
    String marker = unusedMarker("<END%s>", text);
    return keyword + ":: " + marker + "\n" + text + marker + "\n";
  }

  /** A shell command, on the header's own line where it can stand there. */
  public static String command(String keyword, String command) {
    String text = command.strip();
    boolean plain = text.indexOf('\n') < 0 && !text.startsWith("#") && !text.startsWith(":");
    return plain ? keyword + ": " + text + "\n" : verbatim(keyword, text + "\n");
  }

  /**
   * Gives a heredoc another text in the lines of its file, keeping its marker and margin where the
   * text allows. Rewrite later heredocs first, as lines shift.
   *
   * @return false, with nothing edited, if no heredoc can hold the text
   */
  public static boolean rewrite(Lines file, Heredoc old, String text) {
    String unused = unusedMarker("END%s", text);
    for (String marker :
        List.of(old.marker(), "<" + old.marker() + ">", unused, "<" + unused + ">")) {
      String body = body(old, text, marker);
      Cursor cursor = new Cursor(Source.of("", marker + "\n" + body));
      if (Heredoc.read(cursor).text().equals(text) && cursor.atEnd()) {
        Cursor.Mark opening = old.opening();
        String header = file.get(opening.line()).substring(0, opening.column());
        String all =
            header + marker + after(old, opening) + "\n" + body + after(old, old.closing());
        file.splice(opening.line(), old.closing().line() + 1, List.of(all.split("\n", -1)));
        return true;
      }
    }
    return false;
  }

  /** The text with its margin, and the closing marker. */
  private static String body(Heredoc old, String text, String marker) {
    if (Heredoc.isVerbatim(marker)) {
      return text + marker;
    }
    String indent = old.source().line(old.closing().line()).substring(0, old.closing().column());
    boolean keepsIndent = (text.isEmpty() || text.endsWith("\n")) && indent.isBlank();
    return text.replaceAll("(?dm)^(?=.)", old.margin()) + (keepsIndent ? indent : "") + marker;
  }

  /** What follows the marker at this place on its line. */
  private static String after(Heredoc old, Cursor.Mark marker) {
    return old.source().line(marker.line()).substring(marker.column() + old.marker().length());
  }

  private static String unusedMarker(String format, String text) {
    String marker = format.formatted("");
    for (BigInteger n = BigInteger.TWO; text.contains(marker); n = n.shiftLeft(1)) {
      marker = format.formatted(n);
    }
    return marker;
  }
}
