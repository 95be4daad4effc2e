package dev.edith.git.commit;

import dev.edith.change.Identity;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.List;

/** The messages of commits and tags. */
final class Messages {
  private static final String SIGNED_OFF = "Signed-off-by: ";

  private Messages() {}

  /**
   * As {@code git am} and {@code git commit -m} store it: with no trailing whitespace, no surplus
   * blank lines, and other bytes than UTF-8 read as Latin-1. Lines that start with # stay.
   */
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
    String text = out.toString();
    for (int at = 0; (at = Utf8.nextEscape(text, at)) >= 0; at++) {
      out.setCharAt(at, (char) (text.charAt(at) & 0xFF));
    }
    return out.toString();
  }

  /** Adds the trailer to a tidy message, unless that ends with it. */
  static String signedOff(String message, Identity signer) {
    String trailer = SIGNED_OFF + signer + "\n";
    if (message.endsWith("\n" + trailer)) {
      return message;
    }
    int gap = message.lastIndexOf("\n\n");
    List<String> last = message.substring(gap + 1).strip().lines().toList();
    long trailers = last.stream().filter(line -> line.matches("[\\w-]++ *+:.*|\\s.*")).count();
    boolean signed = last.stream().anyMatch(line -> line.startsWith(SIGNED_OFF));
    boolean joins =
        gap >= 0 && (trailers == last.size() || (signed && trailers * 4 >= last.size()));
    return message + (joins ? "" : "\n") + trailer;
  }

  /** The first paragraph on one line, as {@code git log --oneline} shows it. */
  static String subject(String message) {
    int gap = message.indexOf("\n\n");
    return (gap < 0 ? message : message.substring(0, gap)).strip().replace('\n', ' ');
  }
}
