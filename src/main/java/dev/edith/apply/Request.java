package dev.edith.apply;

import dev.edith.change.Metadata;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to apply patches.
 *
 * @param folder in the repository, unless {@code repositories} names another
 * @param check whether to try it all in memory only
 * @param overrides a message and an author that take the place of each patch's own
 */
public record Request(
    Path folder,
    Map<String, String> environment,
    @Nullable Repositories repositories,
    boolean check,
    boolean commit,
    Metadata overrides,
    boolean signoff,
    Gate gate,
    boolean push) {}
