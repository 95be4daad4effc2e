package dev.edith.result;

import org.jspecify.annotations.Nullable;

/**
 * The commit of a {@code patch*} that passed its trial.
 *
 * @param id its id in the user's repository, or null if it did not land there
 */
public record Commit(@Nullable String id, String subject, String author) {}
