package dev.edith.mutate.syntax;

import dev.edith.result.MutantContext;
import dev.edith.text.Lines;
import java.util.List;

/**
 * One small fault: a stretch of a text, which may span lines, and what takes its place.
 *
 * @param start the index of the first character that is replaced
 * @param end the index after the last one
 * @param identity stands for the replacement in its id, and does not depend on the dialect of C
 * @param description such as "&gt;= becomes &gt;"; unique among those with the same start
 * @param line where it starts, from 0
 * @param column where on that line it starts, from 0
 * @param leftAlone whether it is not worth judging
 */
public record Mutation(
    int start,
    int end,
    String replacement,
    String identity,
    Operator operator,
    MutantContext context,
    String description,
    int line,
    int column,
    boolean leftAlone) {
  /** The qualified name of the function or class around it, such as {@code Cart.total}. */
  public String function() {
    return context.function();
  }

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
