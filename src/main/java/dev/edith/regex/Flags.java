package dev.edith.regex;

/** Python's flags as bits, and the syntax that sets them. */
final class Flags {
  private static final String LETTERS = "aimsux";

  static final int ASCII = 1;
  static final int IGNORE_CASE = 1 << 1;
  static final int MULTILINE = 1 << 2;
  static final int DOT_ALL = 1 << 3;
  static final int UNICODE = 1 << 4;
  static final int VERBOSE = 1 << 5;

  /** The two flags that exclude each other. */
  static final int ALPHABET = ASCII | UNICODE;

  private Flags() {}

  static boolean has(int flags, int flag) {
    return (flags & flag) != 0;
  }

  /** Reads as many flag letters as there are. */
  static int read(PatternText text) {
    int flags = 0;
    while (Character.isLetter(text.peek())) {
      int letter = text.next();
      if (letter == 'L') {
        throw text.error("the flag L is only for patterns of bytes");
      }
      if (LETTERS.indexOf(letter) < 0) {
        throw text.error("unknown flag " + Character.toString(letter));
      }
      flags |= 1 << LETTERS.indexOf(letter);
    }
    return flags;
  }
}
