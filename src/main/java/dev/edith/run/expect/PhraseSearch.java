package dev.edith.run.expect;

import dev.edith.text.Utf8;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * Seeks a phrase in bytes that arrive in pieces, taking each run of whitespace for one space. It is
 * Knuth, Morris and Pratt's search, so its time is linear.
 */
final class PhraseSearch implements Predicate<byte[]> {
  private final byte[] phrase;
  private final int[] fallback;
  private int matched;
  private boolean inSpace;

  PhraseSearch(String text) {
    phrase = collapse(Utf8.encode(text));
    fallback = new int[phrase.length + 1];
    for (int i = 1; i < phrase.length; i++) {
      fallback[i + 1] = advance(fallback[i], phrase[i]);
    }
  }

  static boolean isBlank(String text) {
    return collapse(Utf8.encode(text)).length == 0;
  }

  /** Whether the phrase has been seen by the end of this piece. */
  @Override
  public boolean test(byte[] piece) {
    for (int i = 0; i < piece.length && matched < phrase.length; i++) {
      boolean space = isSpace(piece[i]);
      if (!space || !inSpace) {
        matched = advance(matched, space ? (byte) ' ' : piece[i]);
      }
      inSpace = space;
    }
    return matched == phrase.length;
  }

  private int advance(int state, byte next) {
    int length = state;
    while (length > 0 && phrase[length] != next) {
      length = fallback[length];
    }
    return phrase[length] == next ? length + 1 : 0;
  }

  private static byte[] collapse(byte[] bytes) {
    int length = 0;
    for (byte b : bytes) {
      if (!isSpace(b)) {
        bytes[length++] = b;
      } else if (length > 0 && bytes[length - 1] != ' ') {
        bytes[length++] = ' ';
      }
    }
    return Arrays.copyOf(bytes, length > 0 && bytes[length - 1] == ' ' ? length - 1 : length);
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || (b >= '\t' && b <= '\r');
  }
}
