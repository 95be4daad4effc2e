package dev.edith.mutate.syntax;

import dev.edith.text.Lines;
import java.util.List;

/**
 * One small fault: a stretch of a text, which may span lines, and what takes its place.
 *
 * @param start the index of the first character that is replaced
 * @param end the index after the last one
 * @param function the qualified name of the enclosing function, such as {@code Cart.total}; outside
 *     functions, that of the enclosing class, or else empty
 * @param description such as "&gt;= becomes &gt;"; unique among those with the same start
 * @param line where it starts, from 0
 * @param column where on that line it starts, from 0
 */
public record Mutation(
    int start,
    int end,
    String replacement,
    Operator operator,
    String function,
    String description,
    int line,
    int column) {

  /** The change in whole lines, given those of the text. A line that it leaves blank is removed. */
  public Lines.Splice splice(List<String> lines) {
    int last = line;
    int endColumn = column + end - start;
    while (endColumn > lines.get(last).length() && last + 1 < lines.size()) {
      endColumn -= lines.get(last++).length() + 1;
    }
    String after = lines.get(last).substring(Math.min(endColumn, lines.get(last).length()));
    String result = lines.get(line).substring(0, column) + replacement + after;
    return new Lines.Splice(
        line, last + 1, result.isBlank() ? List.of() : List.of(result.split("\n", -1)));
  }

  /** The whole mutated text. */
  public String applyTo(String text) {
    return text.substring(0, start) + replacement + text.substring(end);
  }
}
