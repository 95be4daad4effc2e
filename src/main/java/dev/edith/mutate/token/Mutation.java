package dev.edith.mutate.token;

/**
 * One small fault, on one line.
 *
 * @param line from 0
 * @param column where on the line it starts, from 0
 * @param text the whole line as it becomes; blank if the line goes
 * @param description such as "&gt;= becomes &gt;"
 */
public record Mutation(int line, int column, String text, String description) {
  public boolean removesLine() {
    return text.isBlank();
  }
}
