package dev.edith.git;

import java.util.Map;
import java.util.Optional;

/**
 * The objects and refs of a repository, by way of JGit or, where that cannot read the repository,
 * the installed git. Ids are in hexadecimal, and types are JGit's {@code Constants.OBJ_*}.
 */
public sealed interface Store permits JGitStore, GitCliStore {
  /** The object that a revision names. */
  Optional<String> resolve(String revision);

  /** The value of the ref of exactly this name, through any symbolic refs. */
  Optional<String> ref(String name);

  /** The values of the refs below these prefixes, such as {@code refs/tags/}, by name. */
  Map<String, String> refs(String... prefixes);

  /** The branch that HEAD is on, born or not, or {@code HEAD} itself if it is detached. */
  String headRef();

  byte[] read(int type, String id);

  String idOf(int type, byte[] content);

  void write(int type, byte[] content);
}
