package dev.edith.git.transaction;

import java.io.IOException;

/** The points at which a repository's hooks take part in a transaction. */
public interface TransactionHooks {
  /** Whether there are hooks that may change or refuse the commit. */
  boolean runBeforeCommit();

  /** Runs those hooks once the files are written, and returns the update as they left it. */
  RepoUpdate beforeCommit() throws IOException;

  /** Whether there is a reference-transaction hook, which git runs as it moves the refs. */
  boolean watchRefs();
}
