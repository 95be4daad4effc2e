package dev.edith.text;

/** A place in a scenario or patch, counted from 1, with the text of its whole line. */
public record Location(String file, int line, int column, String text) {
  private static final int WIDTH = 160;

  /** The line, and below it a caret at the column. */
  String excerpt() {
    int index = Math.max(0, Math.min(column - 1, text.length()));
    int start = Printable.windowStart(text, index, WIDTH);
    String before = (start > 0 ? "…" : "") + Printable.line(text.substring(start, index));
    String shown = Printable.line(Printable.around(text, index, WIDTH));
    return "    " + shown + "\n    " + before.replaceAll("[^\t]", " ") + "^";
  }

  @Override
  public String toString() {
    return file + ":" + line + ":" + column;
  }
}
