package dev.edith.patch.unified;

import dev.edith.patch.PatchOptions;
import dev.edith.text.Cursor;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the file names in a diff's headers, and works out which folder is only a prefix. */
final class DiffPaths {
  private static final String NO_FILE = "/dev/null";

  private static final Pattern STAMP =
      Pattern.compile(
          "\\s(\\d{4}-\\d\\d-\\d\\d) (\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?)(?: ([+-]\\d\\d):?(\\d\\d))?\\s*+$");

  /** One side of a diff, from its {@code ---} or {@code +++} line. */
  record Side(String name, boolean absent) {
    static Side parse(String line) {
      String text = line.substring("--- ".length()).stripLeading();
      Matcher stamp = STAMP.matcher(text);
      boolean dated = stamp.find();
      int note = noteStart(text);
      int end = text.indexOf('\t');
      if (text.startsWith("\"") && quotedEnd(text) > 0) {
        end = quotedEnd(text);
      } else if (dated && text.charAt(stamp.start()) == '\t') {
        // The date shows which tab ends the name.
        end = stamp.start();
      } else if (end < 0) {
        int padding = dated ? stamp.start() : note >= 0 ? note : text.length();
        end = text.substring(0, padding).stripTrailing().length();
      }
      String name = text.substring(0, end);
      boolean absent =
          name.equals(NO_FILE)
              || (dated && isEpoch(stamp))
              || (note >= 0
                  && (text.startsWith("(nonexistent)", note)
                      || text.startsWith("(revision 0)", note)));
      return new Side(unquote(name), absent);
    }

    /** Where Subversion's note on the revision starts, or -1. */
    private static int noteStart(String text) {
      int open = text.lastIndexOf('(');
      boolean noted =
          open > 0
              && Character.isWhitespace(text.charAt(open - 1))
              && text.substring(open).matches("\\((revision \\d+|working copy|nonexistent)\\)\\s*");
      return noted ? open : -1;
    }
  }

  private DiffPaths() {}

  /** The one name in {@code diff --git a/name b/name}, or null if the two differ. */
  static @Nullable String shared(String both) {
    if (both.startsWith("\"")) {
      int end = quotedEnd(both);
      return end < 0
          ? null
          : same(unquote(both.substring(0, end)), unquote(both.substring(end).strip()));
    }
    // The two names are equally long, so only the lengths of their prefixes leave a choice.
    int middle = both.length() / 2;
    for (int distance = 0; distance <= Math.min(middle, 64); distance++) {
      for (int space : new int[] {middle - distance, middle + distance}) {
        String name =
            both.startsWith(" ", space)
                ? same(both.substring(0, space), both.substring(space + 1))
                : null;
        if (name != null) {
          return name;
        }
      }
    }
    return null;
  }

  /** Whether {@code diff --git} is followed by one name twice, and so by no prefixes. */
  static boolean repeats(String both) {
    int middle = both.length() / 2;
    return both.startsWith(" ", middle)
        && both.substring(middle + 1).equals(both.substring(0, middle));
  }

  /** The paths that two differing or plain names may stand for, the likeliest first. */
  static List<String> candidates(Side old, Side now, int strip) {
    String a = old.name();
    String b = now.name();
    if (strip != PatchOptions.GUESS) {
      String x = PatchOptions.stripped(a.equals(NO_FILE) ? b : a, strip);
      String y = PatchOptions.stripped(b.equals(NO_FILE) ? a : b, strip);
      return x.equals(y) ? List.of(x) : y.startsWith(x) ? List.of(x, y) : List.of(y, x);
    }
    if (a.equals(NO_FILE) || b.equals(NO_FILE)) {
      String name = a.equals(NO_FILE) ? b : a;
      boolean prefixed = name.startsWith("a/") || name.startsWith("b/");
      return prefixed ? List.of(name.substring(2)) : List.of(name, withoutPrefix(name));
    }
    // As in Git, "f" goes before "f.new", and otherwise the new name before the old one.
    List<String> written = b.startsWith(a) ? List.of(a, b) : List.of(b, a);
    String x = withoutPrefix(a);
    String y = withoutPrefix(b);
    List<String> stripped = y.startsWith(x) ? List.of(x, y) : List.of(y, x);
    boolean gitPrefixes = a.startsWith("a/") && b.startsWith("b/");
    boolean twoTrees = x.equals(y) && !a.equals(b);
    List<String> names = new ArrayList<>(gitPrefixes || twoTrees ? stripped : written);
    if (!gitPrefixes) {
      names.addAll(twoTrees ? written : stripped);
    }
    return List.copyOf(names);
  }

  /** Undoes C's quoting, in which an octal escape is one byte. */
  static String unquote(String text) {
    if (!text.startsWith("\"") || quotedEnd(text) != text.length()) {
      return text;
    }
    byte[] quoted = Utf8.encode(text.substring(1, text.length() - 1));
    ByteArrayOutputStream name = new ByteArrayOutputStream();
    for (int i = 0; i < quoted.length; i++) {
      if (quoted[i] != '\\') {
        name.write(quoted[i]);
      } else if (quoted[++i] >= '0' && quoted[i] <= '3' && i + 2 < quoted.length) {
        name.write((quoted[i] & 7) << 6 | (quoted[i + 1] & 7) << 3 | (quoted[i + 2] & 7));
        i += 2;
      } else {
        int control = "abtnvfr".indexOf(quoted[i]);
        name.write(control < 0 ? quoted[i] : 7 + control);
      }
    }
    return Utf8.decode(name.toByteArray());
  }

  private static @Nullable String same(String a, String b) {
    if (a.equals(b)) {
      return a;
    }
    String name = a.substring(a.indexOf('/') + 1);
    return name.equals(b.substring(b.indexOf('/') + 1)) ? name : null;
  }

  /** A path that leads out of the tree keeps its start, so that it is refused. */
  private static String withoutPrefix(String name) {
    return name.startsWith("/") || name.startsWith("../")
        ? name
        : name.substring(name.indexOf('/') + 1);
  }

  /** The index after the closing quote, or -1. */
  private static int quotedEnd(String text) {
    int close = Cursor.closing(text, 1, "\"");
    return close < 0 ? -1 : close + 1;
  }

  /** {@code diff -N} dates a missing file at the start of 1970. */
  private static boolean isEpoch(Matcher stamp) {

    String zone = stamp.group(3) == null ? "Z" : stamp.group(3) + ":" + stamp.group(4);
    try {
      return OffsetDateTime.parse(stamp.group(1) + "T" + stamp.group(2) + zone).toEpochSecond()
          == 0;
    } catch (DateTimeException notADate) {
      return false;
    }
  }
}
