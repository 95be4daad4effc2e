package dev.edith.change;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A commit, as reports show it.
 *
 * @param id null if it has not landed in the user's repository
 * @param author as {@code Name <email>}
 * @param files the paths that it changed, where they are known
 */
public record CommitSummary(
    @Nullable String id, String subject, String author, List<String> files) {}
