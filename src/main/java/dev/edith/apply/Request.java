package dev.edith.apply;

import dev.edith.change.Metadata;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to apply patches.
 *
 * @param folder in the repository, unless {@code repositories} names another
 * @param check whether to try it all in memory only
 * @param overrides a message and an author that take the place of each patch's own
 * @param verify a command that must pass on each commit
 * @param with what that command needs from the work tree
 */
public record Request(
    Path folder,
    Map<String, String> environment,
    @Nullable Repositories repositories,
    boolean check,
    boolean commit,
    Metadata overrides,
    boolean signoff,
    @Nullable String verify,
    List<String> with,
    boolean push) {}
