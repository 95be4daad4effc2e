package dev.edith.patch;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;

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
    return Margin.trim(text());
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
}
