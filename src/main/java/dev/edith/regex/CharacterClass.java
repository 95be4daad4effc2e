package dev.edith.regex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds a Java character class with Python's members. Categories and letter case are spelled out,
 * because Java's own {@code \w}, {@code \s} and {@code (?i)} each differ from Python's somewhere.
 */
final class CharacterClass {
  static final String ANY = "[\\x00-\\x{10ffff}]";
  static final String NOT_NEWLINE = "[^\\n]";

  private static final String SPACES =
      "\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";

  private final int flags;
  private final StringBuilder members = new StringBuilder();

  CharacterClass(int flags) {
    this.flags = flags;
  }

  static boolean isCategory(int letter) {
    return "dDsSwW".indexOf(letter) >= 0;
  }

  /** The class that a backslash and one of {@code dDsSwW} stand for. */
  static String category(int letter, int flags) {
    boolean ascii = Flags.has(flags, Flags.ASCII);
    String members =
        switch (Character.toLowerCase(letter)) {
          case 'd' -> ascii ? "0-9" : "\\p{Nd}";
          case 's' -> ascii ? "\\t-\\r " : SPACES;
          default -> ascii ? "\\w" : "\\p{L}\\p{N}_";
        };
    return (Character.isUpperCase(letter) ? "[^" : "[") + members + "]";
  }

  /** One character, or under IGNORECASE all of its cases. */
  static Node literal(int codePoint, int flags) {
    if (!Flags.has(flags, Flags.IGNORE_CASE) || !Cases.FAMILIES.containsKey(fold(codePoint))) {
      return new Node.Literal(codePoint);
    }
    CharacterClass cases = new CharacterClass(flags);
    cases.addRange(codePoint, codePoint);
    return cases.toNode(false);
  }

  static String spell(int codePoint) {
    return codePoint < 0x80 && Character.isLetterOrDigit(codePoint)
        ? Character.toString(codePoint)
        : "\\x{" + Integer.toHexString(codePoint) + "}";
  }

  void addCategory(int letter) {
    members.append(category(letter, flags));
  }

  void addRange(int low, int high) {
    members.append(spell(low)).append(low == high ? "" : "-" + spell(high));
    if (!Flags.has(flags, Flags.IGNORE_CASE)) {
      return;
    }
    if (low == high) {
      addOtherCases(Cases.FAMILIES.getOrDefault(fold(low), List.of()), low, high);
    } else {
      for (List<Integer> family : Cases.FAMILIES.values()) {
        addOtherCases(family, low, high);
      }
    }
  }

  Node toNode(boolean negated) {
    return new Node.OneOf((negated ? "[^" : "[") + members + "]");
  }

  private void addOtherCases(List<Integer> family, int low, int high) {
    int last = Flags.has(flags, Flags.ASCII) ? 0x7F : Character.MAX_CODE_POINT;
    boolean named = false;
    for (int c : family) {
      named |= c >= low && c <= Math.min(high, last);
    }
    for (int c : family) {
      if (named && c <= last && (c < low || c > high)) {
        members.append(spell(c));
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

  /** The characters that differ only in case, by their folded form. Built on first use. */
  private static final class Cases {
    private static final int LAST_CASED = 0x1FFFF;
    static final Map<Integer, List<Integer>> FAMILIES = families();

    private static Map<Integer, List<Integer>> families() {
      Map<Integer, List<Integer>> families = new HashMap<>();
      for (int c = 0; c <= LAST_CASED; c++) {
        if (fold(c) != c) {
          families.computeIfAbsent(fold(c), folded -> new ArrayList<>(List.of(folded))).add(c);
        }
      }
      return families;
    }
  }
}
