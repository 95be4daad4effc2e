package dev.edith.patch.xgit;

import dev.edith.text.search.KeyScanner;
import java.util.List;

/**
 * Pieces of text that one line must all contain.
 *
 * @param folded the same, with letter case taken out
 */
public record Keys(List<String> written, List<String> folded, boolean ignoreCase) {
  public static Keys of(List<String> written, boolean ignoreCase) {
    return new Keys(written, written.stream().map(Keys::fold).toList(), ignoreCase);
  }

  /** Letter by letter, so that neither the locale nor a letter's neighbours play a part. */
  static String fold(String text) {
    char[] letters = text.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = Character.toLowerCase(Character.toUpperCase(letters[i]));
    }
    return new String(letters);
  }

  public boolean isEmpty() {
    return written.isEmpty();
  }

  boolean match(String line) {
    String text = ignoreCase ? fold(line) : line;
    return (ignoreCase ? folded : written).stream().allMatch(key -> KeyScanner.contains(text, key));
  }

  @Override
  public String toString() {
    return "'" + String.join("' and '", written) + "'";
  }
}
