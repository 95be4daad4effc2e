package dev.edith.runner;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a run depended on in the working copy.
 *
 * @param ran for each source file that was loaded, a line inside each function that was entered
 * @param read the other files and folders that were opened, listed or looked for
 */
public record Footprint(Map<String, List<Integer>> ran, Set<String> read) {}
