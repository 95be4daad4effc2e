package dev.edith.text;

/** The characters that chat windows and word processors put in place of plain ones. */
public final class Typography {
  /** The text with curly quotes, dashes and special spaces made plain; its length stays. */
  public static String plain(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      characters[i] = plain(characters[i]);
    }
    return new String(characters);
  }

  public static char plain(char c) {
    if ((c >= 0x2010 && c <= 0x2015) || c == 0x2212) {
      return '-';
    }
    if (c >= 0x2018 && c <= 0x201B) {
      return '\'';
    }
    if (c >= 0x201C && c <= 0x201F) {
      return '"';
    }
    boolean space =
        c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000;
    return space ? ' ' : c;
  }
}
