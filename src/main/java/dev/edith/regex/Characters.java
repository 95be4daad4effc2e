package dev.edith.regex;

import static dev.edith.regex.PatternText.END;

/** Reads the parts of a pattern that stand for one character: escapes and bracketed classes. */
final class Characters {
  private static final int CATEGORY = -2;

  private Characters() {}

  /** Reads a class, after its opening bracket. */
  static Node bracketed(PatternText text, int flags) {
    int start = text.index() - 1;
    CharacterClass members = new CharacterClass(flags);
    boolean negated = text.take("^");
    do {
      if (text.peek() == END) {
        text.blame(start);
        throw text.error("this [ is never closed", "Close it, or write \\[ for a bracket.");
      }
      text.blame(text.index());
      addMember(text, members);
    } while (!text.take("]"));
    return members.toNode(negated);
  }

  /** The character that an escape stands for, once its first character has been read. */
  static int escape(PatternText text, int letter) {
    if (PatternText.control(letter) != END) {
      return PatternText.control(letter);
    }
    return switch (letter) {
      case 'x' -> hexadecimal(text, 2);
      case 'u' -> hexadecimal(text, 4);
      case 'U' -> hexadecimal(text, 8);
      case 'N' -> named(text);
      default -> {
        if (letter < 0x80 && Character.isLetterOrDigit(letter)) {
          throw text.unknownEscape(letter);
        }
        yield letter;
      }
    };
  }

  private static void addMember(PatternText text, CharacterClass members) {
    int low = member(text, members);
    int dash = text.index();
    if (text.take("-") && text.peek() != ']' && text.peek() != END) {
      int high = member(text, members);
      if (low == CATEGORY || high < low) {
        throw text.error("this is no range of characters", "Write \\- for a dash.");
      }
      members.addRange(low, high);
      return;
    }
    text.moveTo(dash);
    if (low != CATEGORY) {
      members.addRange(low, low);
    }
  }

  /** Returns one character, or adds a category and returns {@link #CATEGORY}. */
  private static int member(PatternText text, CharacterClass members) {
    if (!text.take("\\")) {
      return text.next();
    }
    String octal = text.digits(8, 3);
    if (!octal.isEmpty()) {
      return text.octalValue(octal);
    }
    int letter = text.escaped();
    if (CharacterClass.isCategory(letter)) {
      members.addCategory(letter);
      return CATEGORY;
    }
    return escape(text, letter);
  }

  private static int hexadecimal(PatternText text, int length) {
    String digits = text.digits(16, length);
    if (digits.length() < length) {
      throw text.error("this escape needs " + length + " hexadecimal digits");
    }
    if (Long.parseLong(digits, 16) > Character.MAX_CODE_POINT) {
      throw text.error("this escape is past the last Unicode character");
    }
    return Integer.parseInt(digits, 16);
  }

  private static int named(PatternText text) {
    if (!text.take("{")) {
      throw text.error("\\N needs a name in braces");
    }
    String name = text.name('}');
    try {
      return Character.codePointOf(name);
    } catch (IllegalArgumentException e) {
      throw text.error(
          "Java knows no character named " + name, "Write its code, as in \\u00e9, instead.");
    }
  }
}
