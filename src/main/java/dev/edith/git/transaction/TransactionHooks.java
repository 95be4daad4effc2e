package dev.edith.git.transaction;

import dev.edith.git.RefMove;
import java.io.IOException;
import java.util.List;

/** The points at which a repository's hooks take part in a transaction. */
public interface TransactionHooks {
  /** Whether there are hooks that may change or refuse the commit. */
  boolean runBeforeCommit();

  /** Runs those hooks once the files are written, and returns the update as they left it. */
  RepoUpdate beforeCommit() throws IOException;

  /** Runs the reference-transaction hook, which refuses by throwing. */
  void onRefs(String state, List<RefMove> moves);
}
