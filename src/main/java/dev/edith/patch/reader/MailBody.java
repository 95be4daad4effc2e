package dev.edith.patch.reader;

import dev.edith.patch.unified.DiffParser;
import dev.edith.text.Source;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
  private static final Pattern SUMMARY = Pattern.compile(" (\\d{1,8}) files? changed");
  private static final String GIT_DIFF = "diff --git ";

  static MailBody of(Source body, boolean fromGit) {
    MailBody summarised = bySummary(body, fromGit);
    if (summarised != null) {
      return summarised;
    }
    int separator = body.find(0, MailBody::isSeparator);
    int diff = body.find(0, line -> line.startsWith(GIT_DIFF));
    // Where Git has written a diff above any separator, one in another style is quoted.
    if (!fromGit || separator <= diff) {
      diff = body.findIndex(0, line -> DiffParser.startsAt(body, line));
    }
    int listed =
        IntStream.range(separator, diff).map(i -> filesChanged(body.line(i))).max().orElse(0);
    if (diff == body.size() && listed == 0 && fromGit) {
      // A commit that changes nothing has no separator.
      int signature = body.lines().lastIndexOf("-- ");
      return new MailBody(signature >= 0 ? signature : diff, diff, 0);
    }
    return new MailBody(Math.min(separator, diff), diff, listed);
  }

  /** Git writes ---, a summary, an empty line and the diff, with no empty line between files. */
  private static @Nullable MailBody bySummary(Source body, boolean fromGit) {
    MailBody found = null;
    int separator = -1;
    boolean settled = false;
    int listed = 0;
    for (int line = 0; line < body.size(); line++) {
      String text = body.line(line);
      if (text.startsWith(GIT_DIFF) && listed > 0 && body.line(line - 1).isEmpty()) {
        found = new MailBody(separator, line, listed);
      }
      if (settled && DiffParser.startsAt(body, line)) {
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
    String above = body.lineOrEmpty(body.skipBlank(separator - 1, -1));
    String below = body.lineOrEmpty(body.skipBlank(separator + 1, body.size()));
    // Git's own separator has the summary below it, which needs no closer look.
    return !below.isEmpty()
        && !below.contains(" | ")
        && (above.matches("(?i)([\\w-]+-(by|id)|cc|fixes|closes|link): .*")
            || below.matches("(?i)\\W*((changes?|changelog|notes?)\\b.*(\\bv\\d.*|:)|v\\d+\\b.*)"));
  }

  private static boolean isSeparator(String line) {
    return line.startsWith("---") && line.stripTrailing().length() == 3;
  }

  /** The number in " 3 files changed", or 0. */
  private static int filesChanged(String line) {
    Matcher summary = SUMMARY.matcher(line);
    return summary.lookingAt() ? Integer.parseInt(summary.group(1)) : 0;
  }
}
