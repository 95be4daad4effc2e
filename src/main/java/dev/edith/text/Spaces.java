package dev.edith.text;

/** Whitespace as Python knows it. That includes no-break spaces, of which pasted text is full. */
public final class Spaces {
  public static boolean is(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x85;
  }

  /** The index of the first other character from {@code from} on, or the text's length. */
  public static int skip(String text, int from) {
    int end = from;
    while (end < text.length() && is(text.charAt(end))) {
      end++;
    }
    return end;
  }

  public static int indentEnd(String line) {
    return skip(line, 0);
  }

  /** The length of the line without the whitespace that ends it. */
  public static int contentEnd(String line) {
    int end = line.length();
    while (end > 0 && is(line.charAt(end - 1))) {
      end--;
    }
    return end;
  }

  public static String trim(String line) {
    int end = contentEnd(line);
    return line.substring(Math.min(indentEnd(line), end), end);
  }
}
