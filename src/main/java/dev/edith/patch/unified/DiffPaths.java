package dev.edith.patch.unified;

import dev.edith.patch.PatchOptions;
import dev.edith.text.Cursor;
import dev.edith.text.Problem;
import dev.edith.text.Spaces;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the file names in a diff's headers, and works out which folder is only a prefix. */
final class DiffPaths {
  private static final String NO_FILE = "/dev/null";

  private static final Pattern STAMP =
      Pattern.compile(
          "\\s(\\d{4}-\\d\\d-\\d\\d) (\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?)(?: ([+-]\\d\\d):?(\\d\\d))?\\s*+$");

  /** Subversion's note on a side. */
  private static final Pattern REVISION =
      Pattern.compile("\\s\\((revision \\d+|working copy|nonexistent)\\)\\s*+$");

  /** One side of a diff, from its {@code ---} or {@code +++} line. */
  record Side(String name, boolean absent) {
    static Side parse(String line) {
      String text = line.substring(Spaces.indentEnd(line) + "--- ".length()).stripLeading();
      Matcher stamp = STAMP.matcher(text);
      boolean dated = stamp.find();
      Matcher note = REVISION.matcher(text);
      boolean noted = note.find();
      int end = text.indexOf('\t');
      if (text.startsWith("\"") && quotedEnd(text) > 0) {
        end = quotedEnd(text);
      } else if (dated && text.charAt(stamp.start()) == '\t') {
        // The date shows which tab ends the name.
        end = stamp.start();
      } else if (end < 0) {
        int padding = noted ? note.start() : text.length();
        end = text.substring(0, dated ? stamp.start() : padding).stripTrailing().length();
      }
      String name = text.substring(0, end);
      boolean absent =
          name.equals(NO_FILE)
              || (dated && isEpoch(stamp))
              || (noted && note.group(1).matches("nonexistent|revision 0"));
      return new Side(unquote(name), absent);
    }

    boolean isNoFile() {
      return name.equals(NO_FILE);
    }
  }

  /**
   * Settles the paths of a file in Git's style.
   *
   * @param both what follows {@code diff --git}
   * @param sides the paths that the lines --- and +++ may stand for, if it has those
   */
  static void settle(FileDiff file, String both, List<String> sides, PatchOptions options) {
    if (!file.moves()) {
      String name = shared(both) == null ? shared(both.stripTrailing()) : shared(both);
      if (name == null && sides.isEmpty()) {
        throw Problem.syntax(
            file.at, "this header does not name one file", "Write it as diff --git a/path b/path.");
      } else if (name != null
          && !sides.isEmpty()
          && sides.stream().noneMatch(side -> agree(name, side))) {
        throw Problem.syntax(
            file.at,
            "the lines --- and +++ name another file than this one",
            "Make the names agree.");
      }
      file.names = name == null ? sides : List.of(name);
    } else if (file.names.isEmpty() || file.target.isEmpty()) {
      throw Problem.syntax(
          file.at, "this rename or copy lacks a name", "It needs both a 'from' and a 'to' line.");
    }
    // These names have lost their a/ or b/, which -p counts.
    boolean prefixed = !both.startsWith(file.names.get(0) + " ") && !repeats(both);
    int strip = Math.max(0, options.strip() - (prefixed ? 1 : 0));
    UnaryOperator<String> placed = name -> options.placed(PatchOptions.stripped(name, strip));
    file.names = file.names.stream().map(placed).toList();
    file.target = file.moves() ? placed.apply(file.target) : "";
  }

  /** Without prefixes, a side's name may have lost a folder that is called "a" or "b". */
  private static boolean agree(String name, String side) {
    return ("/" + name).endsWith("/" + side) || side.equals(name.strip());
  }

  /** The one name in {@code diff --git a/name b/name}, or null if the two differ. */
  private static @Nullable String shared(String both) {
    if (both.startsWith("\"")) {
      int end = quotedEnd(both);
      return end < 0
          ? null
          : same(unquote(both.substring(0, end)), unquote(both.substring(end).strip()));
    }
    // The two names are equally long, so only the lengths of their prefixes leave a choice.
    int middle = both.length() / 2;
    String name = repeats(both) ? both.substring(0, middle) : null;
    for (int space = middle - 64; name == null && space <= middle + 64; space++) {
      if (both.startsWith(" ", space)) {
        name = same(both.substring(0, space), both.substring(space + 1));
      }
    }
    return name;
  }

  /** Whether {@code diff --git} is followed by one name twice, and so by no prefixes. */
  private static boolean repeats(String both) {
    int middle = both.length() / 2;
    return both.startsWith(" ", middle)
        && both.substring(middle + 1).equals(both.substring(0, middle));
  }

  /** The paths that two differing or plain names may stand for, the likeliest first. */
  static List<String> candidates(Side old, Side now, int strip) {
    String a = old.name();
    String b = now.name();
    if (strip != PatchOptions.GUESS) {
      return likeliestFirst(
          PatchOptions.stripped(old.isNoFile() ? b : a, strip),
          PatchOptions.stripped(now.isNoFile() ? a : b, strip));
    }
    if (old.isNoFile() || now.isNoFile()) {
      String name = old.isNoFile() ? b : a;
      boolean prefixed = name.startsWith("a/") || name.startsWith("b/");
      return prefixed ? List.of(name.substring(2)) : List.of(name, withoutPrefix(name));
    }
    List<String> written = likeliestFirst(a, b);
    List<String> stripped = likeliestFirst(withoutPrefix(a), withoutPrefix(b));
    if (a.startsWith("a/") && b.startsWith("b/")) {
      return stripped;
    }
    boolean twoTrees = stripped.size() == 1 && written.size() == 2;
    return Stream.concat(
            (twoTrees ? stripped : written).stream(), (twoTrees ? written : stripped).stream())
        .toList();
  }

  /** As in Git, "f" goes before "f.new", and otherwise the new name before the old one. */
  private static List<String> likeliestFirst(String old, String now) {
    return (now.startsWith(old) ? Stream.of(old, now) : Stream.of(now, old)).distinct().toList();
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

  static boolean leadsOut(String name) {
    return name.startsWith("/") || name.startsWith("../");
  }

  /** A path that leads out of the tree keeps its start, so that it is refused. */
  private static String withoutPrefix(String name) {
    return leadsOut(name) ? name : name.substring(name.indexOf('/') + 1);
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
