package dev.edith.git;

import java.util.Map;

/**
 * A change of one ref.
 *
 * @param from empty if the ref is new
 * @param log for a branch, its line in the reflog: the old and the new id, the committer, a tab and
 *     the reason
 */
public record RefMove(String name, String from, String to, String log) {
  public String reason() {
    return log.isEmpty() ? "edith apply" : log.substring(log.lastIndexOf('\t') + 1).strip();
  }

  /** The variables that name the committer: the patch's author, if the user has no identity. */
  public Map<String, String> committer() {
    String[] who = log.replaceFirst("^\\S+ \\S+ ", "").split(" <|> ", 3);
    return who.length < 3
        ? Map.of()
        : Map.of("GIT_COMMITTER_NAME", who[0], "GIT_COMMITTER_EMAIL", who[1]);
  }

  public boolean isTag() {
    return name.startsWith("refs/tags/");
  }
}
