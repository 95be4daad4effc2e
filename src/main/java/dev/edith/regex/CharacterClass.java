package dev.edith.regex;

import dev.edith.text.PythonStrings;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Translates the parts of a pattern that stand for one character. Categories and letter case are
 * spelled out, as Java's {@code \w}, {@code \s} and {@code (?i)} each differ from Python's.
 */
final class CharacterClass {
  static final String ANY = "[\\x00-\\x{10ffff}]";

  private static final String SPACES =
      "\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";
  private static final Pattern CATEGORY = Pattern.compile("\\\\([dDsSwW])");
  private static final Pattern DASH = Pattern.compile("-(?=[^\\]])");

  static String read(PatternText text, String flags) {
    Matcher category = text.take(CATEGORY);
    if (category != null) {
      return category(category.group(1).charAt(0), flags);
    } else if (text.take(".")) {
      return flags.contains("s") ? ANY : "[^\\n]";
    } else if (text.take("[")) {
      return bracketed(text, flags);
    }
    int c = text.character(PythonStrings.CHARACTER_ESCAPE);
    String cases = range(c, c, flags);
    // In a class, a lone surrogate cannot match half of a pair.
    boolean plain = cases.equals(spell(c)) && Character.getType(c) != Character.SURROGATE;
    return plain ? cases : "[" + cases + "]";
  }

  /** The class that a backslash and one of {@code dDsSwW} stand for. */
  static String category(char letter, String flags) {
    boolean ascii = flags.contains("a");
    String members =
        switch (Character.toLowerCase(letter)) {
          case 'd' -> ascii ? "0-9" : "\\p{Nd}";
          case 's' -> ascii ? "\\t-\\r " : SPACES;
          default -> ascii ? "\\w" : "\\p{L}\\p{N}_";
        };
    return (Character.isUpperCase(letter) ? "[^" : "[") + members + "]";
  }

  static String spell(int codePoint) {
    return "\\x{" + Integer.toHexString(codePoint) + "}";
  }

  private static String bracketed(PatternText text, String flags) {
    int start = text.token;
    StringBuilder java = new StringBuilder(text.take("^") ? "[^" : "[");
    do {
      if (!text.startToken()) {
        text.token = start;
        throw text.error("this [ is never closed", "Close it, or write \\[ for a bracket.");
      }
      Matcher category = text.take(CATEGORY);
      int low = category == null ? text.character(PythonStrings.CHARACTER_ESCAPE) : -1;
      int high = low;
      if (text.take(DASH) != null) {
        high = text.take(CATEGORY) == null ? text.character(PythonStrings.CHARACTER_ESCAPE) : -1;
        if (category != null || high < low) {
          throw text.error("this is no range of characters", "Write \\- for a dash.");
        }
      }
      java.append(
          category == null
              ? range(low, high, flags)
              : category(category.group(1).charAt(0), flags));
    } while (!text.take("]"));
    return java + "]";
  }

  /** Members of a class: a range, and under the flag i the other cases of its letters. */
  private static String range(int low, int high, String flags) {
    StringBuilder members = new StringBuilder(spell(low) + (low < high ? "-" + spell(high) : ""));
    int lastCased = flags.contains("a") ? 0x7F : Character.MAX_CODE_POINT;
    if (flags.contains("i") && low <= lastCased) {
      Cases.FAMILIES.subMap(low, Math.min(high, lastCased) + 1).values().stream()
          .flatMap(List::stream)
          .filter(c -> c <= lastCased && (c < low || c > high))
          .forEach(c -> members.append(spell(c)));
    }
    return members.toString();
  }

  /** For each letter, all that differ from it only in case. Built on first use. */
  private static final class Cases {
    private static final int LAST_CASED = 0x1FFFF;
    static final NavigableMap<Integer, List<Integer>> FAMILIES = new TreeMap<>();

    static {
      for (int c = 0; c <= LAST_CASED; c++) {
        if (fold(c) != c) {
          FAMILIES.put(c, FAMILIES.computeIfAbsent(fold(c), f -> new ArrayList<>(List.of(f))));
          FAMILIES.get(c).add(c);
        }
      }
    }

    private static int fold(int c) {
      // These share an upper case of several characters, which Character cannot give.
      return switch (c) {
        case 0x1FD3 -> 0x390;
        case 0x1FE3 -> 0x3B0;
        case 0xFB06 -> 0xFB05;
        default -> Character.toLowerCase(Character.toUpperCase(c));
      };
    }
  }
}
