package dev.edith.mutate.syntax;

import java.util.List;

/**
 * What one source file yields.
 *
 * @param all in the order of their starts; no two make the same text. Those that are left alone are
 *     among them, since the ids of equal mutations depend on their order
 * @param unparsedLines the lines, from 0 and in rising order, that have text which did not parse
 */
public record FileMutations(List<Mutation> all, List<Integer> unparsedLines) {
  /** Those that are to be judged. */
  public List<Mutation> mutations() {
    return all.stream().filter(mutation -> !mutation.leftAlone()).toList();
  }
}
