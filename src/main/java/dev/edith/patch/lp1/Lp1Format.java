package dev.edith.patch.lp1;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.text.Source;

/** LP1: sections of operations on runs of whole lines, between {@code LP1} and {@code END}. */
public final class Lp1Format extends Format {
  private static final int BLOCK_LINES = 200;

  public Lp1Format() {
    super("an LP1 patch", "LP1", "END");
  }

  /** The word alone may be a heading in prose, so a command must follow it. */
  @Override
  public boolean opensAt(Source source, int line) {
    if (!Margin.trim(source.line(line)).equals("LP1")) {
      return false;
    }
    String next = statement(source, line, 1);
    return next.isEmpty() || next.equals("END") || isSection(next) || isOperation(next);
  }

  @Override
  public boolean isFragment(Source source, int line) {
    String text = Margin.trim(source.line(line));
    if (isSection(text)) {
      return isOperation(statement(source, line, 1));
    }
    // An operation below END, with the dot that ends its block.
    return text.length() == 1
        && isOperation(text)
        && source.lines().subList(line, Math.min(source.size(), line + BLOCK_LINES)).contains(".");
  }

  @Override
  public boolean closesAt(Source source, int line) {
    if (!super.closesAt(source, line)) {
      return false;
    }
    String previous = statement(source, line, -1);
    return previous.equals(".") || previous.startsWith("N");
  }

  @Override
  public Reading read(Opening opening) {
    return new Lp1Parser(opening).read();
  }

  private static boolean isSection(String text) {
    return text.startsWith("F ") || text.startsWith("F\t");
  }

  private static boolean isOperation(String text) {
    return !text.isEmpty() && text.matches("[RIPE]([ \t]+\\d+)?|[TB]|N[ \t]+[+-]");
  }

  /** The nearest line in that direction that is neither blank nor a comment. */
  private static String statement(Source source, int line, int step) {
    for (int i = line + step; i >= 0 && i < source.size(); i += step) {
      String text = Margin.trim(source.line(i));
      if (!text.isEmpty() && !text.startsWith("#")) {
        return text;
      }
    }
    return "";
  }
}
