package dev.edith.regex;

import java.util.List;

/**
 * One match, with its place in UTF-16 units.
 *
 * @param groups from group 0, the whole match; one that took no part is empty
 */
public record Match(int start, int end, List<String> groups) {}
