package dev.edith.runner;

import dev.edith.change.FileChange;
import java.util.List;

/**
 * One run to make.
 *
 * @param changes the mutant, which is on disk already; empty for the unchanged code
 * @param likelyKillers the names of tests that are worth running first
 */
public record TestRequest(
    List<FileChange> changes, Times limits, List<String> likelyKillers, CopyState state) {}
