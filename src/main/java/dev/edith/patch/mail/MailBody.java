package dev.edith.patch.mail;

import dev.edith.patch.unified.UnifiedFormat;
import dev.edith.text.Source;
import org.jspecify.annotations.Nullable;

/**
 * How the body of a mail divides into a message, notes and a diff.
 *
 * <p>{@code git am} ends the message at its first {@code ---} or diff-like line, and so loses the
 * rest of a message that has one. Where Git's own summary of the diff shows which line is the real
 * separator, this goes by that.
 *
 * @param diffStart the size of the body if it has no diff
 * @param filesListed by the summary, or 0 without one
 */
record MailBody(int messageEnd, int diffStart, int filesListed) {
  static MailBody of(Source body, boolean fromGit) {
    MailBody summarised = bySummary(body, fromGit);
    if (summarised != null) {
      return summarised;
    }
    // Where Git has written a diff, one in another style above it is quoted in the message.
    boolean gitStyle = fromGit && startsGitDiff(body);
    int separator = -1;
    int signature = -1;
    int listed = 0;
    int line = 0;
    for (;
        line < body.size()
            && !(gitStyle ? isGitDiff(body.line(line)) : UnifiedFormat.startsAt(body, line));
        line++) {
      separator = separator < 0 && isSeparator(body.line(line)) ? line : separator;
      signature = body.line(line).equals("-- ") ? line : signature;
      listed = separator >= 0 ? Math.max(listed, filesChanged(body.line(line))) : 0;
    }
    if (line == body.size() && listed == 0 && fromGit) {
      // A commit that changes nothing has no separator.
      return new MailBody(signature >= 0 ? signature : line, line, 0);
    }
    return new MailBody(separator >= 0 ? separator : line, line, listed);
  }

  /** Whether the mail has a diff in Git's style, and no separator that puts another one first. */
  private static boolean startsGitDiff(Source body) {
    int first = 0;
    while (first < body.size() && !isGitDiff(body.line(first)) && !isSeparator(body.line(first))) {
      first++;
    }
    return first < body.size() && isGitDiff(body.line(first));
  }

  private static boolean isGitDiff(String line) {
    return line.startsWith("diff --git ");
  }

  /**
   * Git writes ---, a summary, an empty line and the diff, which has no empty line before a file.
   */
  private static @Nullable MailBody bySummary(Source body, boolean fromGit) {
    MailBody found = null;
    int separator = -1;
    boolean settled = false;
    int listed = 0;
    for (int line = 0; line < body.size(); line++) {
      String text = body.line(line);
      if (text.startsWith("diff --git ") && listed > 0 && body.line(line - 1).isEmpty()) {
        found = new MailBody(separator, line, listed);
      }
      if (settled && UnifiedFormat.startsAt(body, line)) {
        return found != null && found.messageEnd() == separator ? found : null;
      }
      // Other mails end their message at the first separator, as under git am.
      if (isSeparator(text) && !settled) {
        separator = line;
        settled = !fromGit || startsNotes(body, line);
      }
      boolean inSummary = text.isEmpty() || text.startsWith(" ");
      listed = inSummary && separator >= 0 ? Math.max(listed, filesChanged(text)) : 0;
    }
    return found;
  }

  /** Whether a separator stands below a trailer, or above the changes since an earlier version. */
  private static boolean startsNotes(Source body, int separator) {
    int above = separator - 1;
    while (above > 0 && body.line(above).isBlank()) {
      above--;
    }
    int below = separator + 1;
    while (below < body.size() && body.line(below).isBlank()) {
      below++;
    }
    // Git's own separator has the summary below it, which needs no closer look.
    return below < body.size()
        && !body.line(below).contains(" | ")
        && ((above >= 0
                && body.line(above).matches("(?i)([\\w-]+-(by|id)|cc|fixes|closes|link): .*"))
            || body.line(below)
                .matches("(?i)\\W*((changes?|changelog|notes?)\\b.*(\\bv\\d.*|:)|v\\d+\\b.*)"));
  }

  private static boolean isSeparator(String line) {
    return line.startsWith("---") && line.stripTrailing().length() == 3;
  }

  /** The number in " 3 files changed", or 0. */
  private static int filesChanged(String line) {
    int end = 1;
    while (end < Math.min(line.length(), 9) && line.charAt(end) >= '0' && line.charAt(end) <= '9') {
      end++;
    }
    boolean summary =
        line.startsWith(" ")
            && end > 1
            && (line.startsWith(" file changed", end) || line.startsWith(" files changed", end));
    return summary ? Integer.parseInt(line.substring(1, end)) : 0;
  }
}
