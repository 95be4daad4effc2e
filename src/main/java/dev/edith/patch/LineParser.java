package dev.edith.patch;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spaces;

/** The part that the parsers of all formats share: a place among the lines of a patch. */
public abstract class LineParser {
  protected final Source source;
  protected int line;

  protected LineParser(Source source, int line) {
    this.source = source;
    this.line = line;
  }

  /** The current line, which is empty past the end. */
  protected String text() {
    return source.lineOrEmpty(line);
  }

  protected String trimmed() {
    return Spaces.trim(text());
  }

  protected Location here() {
    return source.at(line, 0);
  }

  protected Problem error(String message, String hint) {
    return Problem.syntax(here(), message, hint);
  }

  /** Moves on to a line with text, and says whether there is one before {@code end}. */
  protected boolean skipBlank(int end) {
    line = source.skipBlank(Math.min(line, end), end);
    return line < end;
  }

  /** The problem of a patch that lacks its end marker. */
  protected Problem unended(String marker) {
    return error(
        "the patch is truncated: '" + marker + "' is missing",
        "If nothing was cut off, close the patch with that line.");
  }

  /** The problem of a block that the line {@code stop}, or the end of the text, finds open. */
  public static Problem unclosed(Source source, int opening, int stop, String hint) {
    String message =
        stop == source.size()
            ? "the patch is truncated: this block is not closed"
            : "this block is not closed before line " + source.at(stop, 0).line();
    return source.error(opening, message, hint);
  }
}
