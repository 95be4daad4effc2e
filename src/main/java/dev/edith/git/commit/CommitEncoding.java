package dev.edith.git.commit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.edith.git.config.GitConfig;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.charset.Charset;

/**
 * The encoding of a commit's message and names, by {@code i18n.commitEncoding}. Stored text is a
 * string for which {@link Utf8#encode} gives the bytes of the commit.
 */
record CommitEncoding(String name) {
  private static final String KEY = "i18n.commitEncoding";

  static CommitEncoding of(GitConfig config) {
    return new CommitEncoding(config.get(KEY, "UTF-8"));
  }

  /** The header line that declares it, which UTF-8 does without. */
  String header() {
    return isUtf8() ? "" : "encoding " + name + "\n";
  }

  /**
   * Converts a patch's text, as {@code git am} does. Bytes that are not UTF-8 count as converted.
   */
  String toStored(String text) {
    if (isUtf8() || Utf8.nextEscape(text, 0) >= 0 || US_ASCII.newEncoder().canEncode(text)) {
      return text;
    }
    if (!isSupported() || !Charset.forName(name).newEncoder().canEncode(text)) {
      throw new Problem(
              Problem.Kind.REFUSED,
              "the message or the author cannot be written in "
                  + name
                  + ", which "
                  + KEY
                  + " asks for")
          .hint("Reword it, or unset " + KEY + ".");
    }
    return Utf8.decode(text.getBytes(Charset.forName(name)));
  }

  String toReadable(String stored) {
    return isUtf8() || !isSupported()
        ? repaired(stored)
        : new String(Utf8.encode(stored), Charset.forName(name));
  }

  /** In a commit that is to be UTF-8, git reads any other byte as Latin-1. */
  String repaired(String stored) {
    StringBuilder out = new StringBuilder(stored);
    for (int at = 0; isUtf8() && (at = Utf8.nextEscape(stored, at)) >= 0; at++) {
      out.setCharAt(at, (char) (stored.charAt(at) & 0xFF));
    }
    return out.toString();
  }

  private boolean isUtf8() {
    return name.equalsIgnoreCase("UTF-8") || name.equalsIgnoreCase("UTF8");
  }

  private boolean isSupported() {
    return name.matches("\\w[\\w.:-]*") && Charset.isSupported(name);
  }
}
