package dev.edith.git.commit;

import dev.edith.change.Identity;
import dev.edith.git.GitConfig;
import dev.edith.git.GitProcess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.List;

/** Cleans up and signs off messages as {@code git commit -m} does. */
record Messages(GitConfig config, GitProcess git) {
  private static final String SIGNED_OFF = "Signed-off-by: ";
  private static final String SCISSORS = " ------------------------ >8 ------------------------\n";

  /** The message as the hooks get it. */
  String initial(String message) {
    if (message.indexOf('\0') >= 0) {
      throw new Problem(Problem.Kind.REFUSED, "the message holds a NUL, which Git cannot store");
    }
    return !cleanup().equals("verbatim")
        ? tidy(message)
        : message.endsWith("\n") ? message : message + "\n";
  }

  /** The message as it is committed; blank if nothing is left of it. */
  String cleaned(String message) {
    String kept = config.isOn("commit.verbose", false) ? aboveScissors(message) : message;
    // With "auto", git picks a comment character that starts no line.
    if (cleanup().equals("strip") && !comment().equalsIgnoreCase("auto")) {
      return Utf8.decode(git.pipe(Utf8.encode(kept), "stripspace", "--strip-comments"));
    }
    return cleanup().equals("verbatim") ? kept : tidy(kept);
  }

  /** Adds the trailer above any comments at the end, unless it is the last trailer already. */
  String signedOff(String message, Identity signer) {
    int end = aboveScissors(message).length();
    for (int start;
        (start = message.lastIndexOf('\n', end - 2) + 1) > 0
            && (start == end - 1 || message.startsWith(comment(), start)); ) {
      end = start;
    }
    String body = message.substring(0, end);
    String trailer = SIGNED_OFF + signer + "\n";
    // git counts a cherry-pick's line like a sign-off, but would not print it.
    byte[] asked = Utf8.encode(body.replace("\n(cherry picked from commit ", "\n" + SIGNED_OFF));
    boolean joins =
        body.contains("\n\n")
            && git.pipe(asked, "interpret-trailers", "--parse", "--no-divider").length > 0;
    if (body.equals(trailer) || (joins && body.endsWith("\n" + trailer))) {
      return message;
    }
    return body + (joins ? "" : "\n") + trailer + message.substring(end);
  }

  /** The first paragraph on one line, as {@code git log --oneline} shows it. */
  static String subject(String message) {
    return tidy(message).split("\n\n", 2)[0].strip().replace('\n', ' ');
  }

  /** Without trailing white space and surplus blank lines, which takes no process in a series. */
  private static String tidy(String message) {
    String trimmed = (message + "\n").replaceAll("(?<![ \t\r])[ \t\r]++\n", "\n");
    return trimmed
        .replaceFirst("^\n+", "")
        .replaceAll("\n{3,}", "\n\n")
        .replaceFirst("\n\n\\z", "\n");
  }

  private String aboveScissors(String message) {
    int cut = ("\n" + message).indexOf("\n" + comment() + SCISSORS);
    return cut < 0 ? message : message.substring(0, cut);
  }

  private String comment() {
    return config.get("core.commentstring", config.get("core.commentchar", "#"));
  }

  private String cleanup() {
    String mode = config.get("commit.cleanup", "default");
    if (!List.of("default", "whitespace", "scissors", "verbatim", "strip").contains(mode)) {
      throw new Problem(Problem.Kind.BLOCKED, "commit.cleanup is '" + mode + "', which is no mode")
          .hint("Change it with 'git config'; 'git help commit' lists the modes.");
    }
    return mode;
  }
}
