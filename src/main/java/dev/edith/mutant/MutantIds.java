package dev.edith.mutant;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;

/**
 * Gives mutants ids that depend on what they change, and on neither their names nor their line
 * numbers. Accepted survivors are stored by id, so the way that one is computed must not change.
 */
public final class MutantIds {
  /** How many hexadecimal digits an id has. */
  public static final int LENGTH = 12;

  private final Map<String, Integer> uses = new HashMap<>();

  /** The id of a mutant with these traits. Equal mutants are told apart by their order. */
  public String next(String... traits) {
    String hash = hash(String.join("\0", traits));
    int earlier = uses.merge(hash, 1, Integer::sum) - 1;
    return earlier == 0 ? hash : hash(hash + "\0" + earlier);
  }

  /** A digest of some lines, in which indents, empty lines and lines of comment do not count. */
  public static String ofSection(List<String> lines) {
    return hash(
        lines.stream()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .collect(Collectors.joining("\n")));
  }

  public static String hash(String text) {
    byte[] digest = Constants.newMessageDigest().digest(Utf8.encode(text));
    return HexFormat.of().formatHex(digest, 0, LENGTH / 2);
  }

  /** Each item is one of the ids, or FIRST..LAST for all from one to another. */
  public static Set<String> named(List<String> items, List<String> ids) {
    Set<String> named = new HashSet<>();
    for (String item : items) {
      int dots = item.indexOf("..");
      int first = indexOf(dots < 0 ? item : item.substring(0, dots), ids);
      int last = dots < 0 ? first : indexOf(item.substring(dots + 2), ids);
      named.addAll(ids.subList(Math.min(first, last), Math.max(first, last) + 1));
    }
    return named;
  }

  private static int indexOf(String id, List<String> ids) {
    int index = ids.indexOf(id);
    if (index < 0) {
      throw Problem.missing(
          "no mutant has the id '" + id + "'",
          "An id changes with its line. The JSON report of a new run has the current ones.");
    }
    return index;
  }
}
