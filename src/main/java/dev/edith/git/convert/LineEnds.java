package dev.edith.git.convert;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.git.config.GitConfig;
import java.util.Map;

/**
 * Git's conversion of line ends for one path.
 *
 * @param converts whether the path is, or may be, text
 * @param guesses whether the content decides
 * @param crlf whether the work tree has CRLF
 */
record LineEnds(boolean converts, boolean guesses, boolean crlf) {
  static LineEnds of(Map<String, String> attributes, GitConfig config) {
    String text = attributes.getOrDefault("text", attributes.getOrDefault("crlf", ""));
    String eol = attributes.getOrDefault("eol", text.equals("input") ? "lf" : "");
    String auto = config.booleanOr("core.autocrlf", "false", "input");
    boolean named = eol.equals("lf") || eol.equals("crlf");
    boolean declared = named || text.equals(Attributes.SET);
    boolean guesses = text.equals("auto") || !declared;
    boolean converts =
        !text.equals(Attributes.UNSET)
            && (declared || text.equals("auto") || GitConfig.isTrue(auto));
    if (named) {
      return new LineEnds(converts, guesses, eol.equals("crlf"));
    }
    boolean crlf =
        GitConfig.isTrue(auto)
            ? !auto.equalsIgnoreCase("input")
            : config.get("core.eol", "").equalsIgnoreCase("crlf");
    return new LineEnds(converts, guesses, crlf);
  }

  /** Whether {@link #toGit} would change these bytes. */
  boolean normalizes(byte[] bytes) {
    return converts && hasCrlf(bytes) && !(guesses && looksBinary(bytes));
  }

  /** Where it has to guess, git leaves alone a file that is already stored with CRLF. */
  static boolean isTextWithCrlf(byte[] stored) {
    return hasCrlf(stored) && !looksBinary(stored);
  }

  static byte[] toGit(byte[] bytes) {
    return new String(bytes, ISO_8859_1).replace("\r\n", "\n").getBytes(ISO_8859_1);
  }

  byte[] toWorkTree(byte[] bytes) {
    if (!converts || !crlf || (guesses && (hasCrlf(bytes) || looksBinary(bytes)))) {
      return bytes;
    }
    return new String(toGit(bytes), ISO_8859_1).replace("\n", "\r\n").getBytes(ISO_8859_1);
  }

  private static boolean hasCrlf(byte[] bytes) {
    return new String(bytes, ISO_8859_1).contains("\r\n");
  }

  private static boolean isCrlfAt(byte[] bytes, int i) {
    return bytes[i] == '\r' && i + 1 < bytes.length && bytes[i + 1] == '\n';
  }

  /** A NUL, a CR alone, or more than one control character in 128. */
  private static boolean looksBinary(byte[] bytes) {
    int printable = 0;
    int control = 0;
    for (int i = 0; i < bytes.length; i++) {
      int c = bytes[i] & 0xFF;
      if (c == 0 || (c == '\r' && !isCrlfAt(bytes, i))) {
        return true;
      }
      if ((c >= ' ' && c != 0x7F) || "\b\t\033\f".indexOf(c) >= 0) {
        printable++;
      } else if (c != '\r' && c != '\n' && !(c == 0x1A && i == bytes.length - 1)) {
        control++;
      }
    }
    return printable / 128 < control;
  }
}
