package dev.edith.git.commit;

import dev.edith.change.Identity;
import dev.edith.git.GitProcess;
import dev.edith.git.config.GitConfig;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.List;
import java.util.Set;

/** Cleans up and signs off messages as {@code git commit -m} does. */
final class Messages {
  private static final String SIGNED_OFF = "Signed-off-by: ";
  private static final String CHERRY_PICKED = "(cherry picked from commit ";
  private static final String SCISSORS = " ------------------------ >8 ------------------------\n";
  private static final String CLEANUP = "commit.cleanup";

  private final GitConfig config;
  private final GitProcess programs;
  private final String cleanup;
  private final String comment;

  Messages(GitConfig config, GitProcess programs) {
    this.config = config;
    this.programs = programs;
    this.cleanup = config.get(CLEANUP, "default");
    if (!List.of("default", "whitespace", "scissors", "verbatim", "strip").contains(cleanup)) {
      throw config.unknownValue(CLEANUP);
    }
    String mark = config.get(config.lastSet("core.commentChar", "core.commentString"), "#");
    if (cleanup.equals("strip")) {
      programs.requireGit(CLEANUP + " = strip");
      if (mark.equalsIgnoreCase("auto")) {
        throw new Problem(
                Problem.Kind.BLOCKED,
                CLEANUP + " = strip does not work with core.commentChar = auto")
            .hint("Choose a comment character.");
      }
    }
    this.comment = mark.equalsIgnoreCase("auto") ? "#" : mark;
  }

  /** The message as the hooks get it. */
  String initial(String message) {
    String tidy = tidy(message);
    return !cleanup.equals("verbatim") ? tidy : message.endsWith("\n") ? message : message + "\n";
  }

  /** The message as it is committed; blank if nothing is left of it. */
  String cleaned(String message) {
    int cut = ("\n" + message).indexOf("\n" + comment + SCISSORS);
    String kept =
        cut >= 0 && config.isOn("commit.verbose", false) ? message.substring(0, cut) : message;
    String tidy = tidy(kept);
    return switch (cleanup) {
      case "verbatim" -> kept;
      case "strip" -> ask(CLEANUP, kept, "stripspace", "--strip-comments");
      default -> tidy;
    };
  }

  /** Without trailing whitespace and surplus blank lines. Lines that start with # stay. */
  static String tidy(String message) {
    if (message.indexOf('\0') >= 0) {
      throw new Problem(Problem.Kind.REFUSED, "the message holds a NUL, which Git cannot store");
    }
    StringBuilder out = new StringBuilder();
    boolean gap = false;
    for (String line : message.split("\n", -1)) {
      int end = line.length();
      while (end > 0 && " \t\r".indexOf(line.charAt(end - 1)) >= 0) {
        end--;
      }
      if (end > 0) {
        out.append(gap && !out.isEmpty() ? "\n" : "").append(line, 0, end).append('\n');
      }
      gap = end == 0;
    }
    return out.toString();
  }

  /** Adds the trailer above any comments at the end, unless it is the last trailer already. */
  String signedOff(String message, Identity signer) {
    int end = ("\n" + message).indexOf("\n" + comment + SCISSORS);
    end = end < 0 ? message.length() : end;
    for (int start;
        (start = message.lastIndexOf('\n', end - 2) + 1) > 0
            && (start == end - 1 || message.startsWith(comment, start)); ) {
      end = start;
    }
    String body = message.substring(0, end);
    String trailer = SIGNED_OFF + signer + "\n";
    boolean joins = endsInTrailers(body);
    if (body.equals(trailer) || (joins && body.endsWith("\n" + trailer))) {
      return message;
    }
    return body + (joins ? "" : "\n") + trailer + message.substring(end);
  }

  private boolean endsInTrailers(String body) {
    Set<String> settings = config.keys("trailer.");
    if (!settings.isEmpty()) {
      // git counts a cherry-pick's line like a sign-off, but would not print it.
      String asked = body.replace("\n" + CHERRY_PICKED, "\n" + SIGNED_OFF);
      return !ask(
              settings.iterator().next(), asked, "interpret-trailers", "--parse", "--no-divider")
          .isEmpty();
    }
    int gap = body.lastIndexOf("\n\n");
    int trailers = 0;
    int others = 0;
    boolean fromGit = false;
    boolean inTrailer = false;
    for (String line : body.substring(gap + 1).lines().toList()) {
      boolean continues = inTrailer && (line.startsWith(" ") || line.startsWith("\t"));
      if (!line.isEmpty() && !line.startsWith(comment) && !continues) {
        fromGit |= line.startsWith(SIGNED_OFF) || line.startsWith(CHERRY_PICKED);
        inTrailer = line.startsWith(CHERRY_PICKED) || line.matches("[A-Za-z0-9-]++[ \t]*+:.*");
        trailers += inTrailer ? 1 : 0;
        others += inTrailer ? 0 : 1;
      }
    }
    return gap >= 0 && trailers > 0 && (others == 0 || (fromGit && trailers * 3 >= others));
  }

  private String ask(String setting, String message, String... arguments) {
    Subprocess.Exit exit = programs.git(setting, Utf8.encode(message), arguments);
    return Utf8.decode(exit.orThrow(Problem.Kind.BLOCKED, "git " + arguments[0] + " failed").out());
  }

  /** The first paragraph on one line, as {@code git log --oneline} shows it. */
  static String subject(String message) {
    String text = tidy(message);
    int gap = text.indexOf("\n\n");
    return (gap < 0 ? text : text.substring(0, gap)).strip().replace('\n', ' ');
  }
}
