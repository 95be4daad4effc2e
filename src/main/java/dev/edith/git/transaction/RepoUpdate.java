package dev.edith.git.transaction;

import dev.edith.git.RefMove;
import dev.edith.git.TreeEntry;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a commit changes besides the files of the work tree.
 *
 * @param staged the entries that the index gets; null removes one
 * @param moves empty until the hooks have run, if they may still change the commit
 * @param matchesFiles whether the files are known to hold the staged content
 */
public record RepoUpdate(
    Map<String, @Nullable TreeEntry> staged, List<RefMove> moves, boolean matchesFiles) {}
