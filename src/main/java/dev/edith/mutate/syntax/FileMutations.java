package dev.edith.mutate.syntax;

import java.util.List;

/**
 * What one source file yields.
 *
 * @param mutations in the order of their starts; no two make the same text
 * @param unparsedLines the lines, from 0 and in rising order, that have text which did not parse
 */
public record FileMutations(List<Mutation> mutations, List<Integer> unparsedLines) {}
