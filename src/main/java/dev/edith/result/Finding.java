package dev.edith.result;

import java.util.List;
import java.util.Locale;

/**
 * One gap in the tests, with the survivors that show it.
 *
 * @param firstLine with {@code lastLine}, from 1, the lines of the file that it is about
 * @param survivors the plainest first
 * @param nearestTests those that run it or come closest, as far as coverage is known
 */
public record Finding(
    Kind kind, int firstLine, int lastLine, List<Result> survivors, List<String> nearestTests) {
  /** The most important first. */
  public enum Kind {
    UNCOVERED_FUNCTION,
    UNCHECKED_FUNCTION,
    UNCOVERED_LINES,
    WEAK_LINES;

    public String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public Result plainest() {
    return survivors.get(0);
  }

  public String file() {
    return plainest().sourceFile();
  }

  /** Such as "No test runs lines 5-7, in Cart.total". */
  public String title() {
    String function = plainest().function();
    String lines =
        (firstLine == lastLine ? "line " + firstLine : "lines " + firstLine + "-" + lastLine)
            + (function.isEmpty() ? " of " + file() : ", in " + function);
    return switch (kind) {
      case UNCOVERED_FUNCTION -> "No test runs " + function;
      case UNCHECKED_FUNCTION ->
          plainest().evidence().covered() == null
              ? "The tests pass without the body of " + function
              : "Tests call " + function + ", but pass without its body";
      case UNCOVERED_LINES -> "No test runs " + lines;
      case WEAK_LINES -> "The tests miss a change to " + lines;
    };
  }
}
