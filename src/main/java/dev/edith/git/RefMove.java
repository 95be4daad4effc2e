package dev.edith.git;

/**
 * A change of one ref.
 *
 * @param from empty if the ref is new
 * @param log the lines for its reflog, in Git's format
 */
public record RefMove(String name, String from, String to, String log) {
  /** The old value as Git spells it, where zeros stand for none. */
  public String fromOrZeros() {
    return from.isEmpty() ? "0".repeat(to.length()) : from;
  }

  /** The message of the last line of the log. */
  public String reason() {
    String last = log.substring(log.lastIndexOf('\n', log.length() - 2) + 1);
    return last.substring(last.indexOf('\t') + 1).strip();
  }

  public boolean isTag() {
    return name.startsWith("refs/tags/");
  }
}
