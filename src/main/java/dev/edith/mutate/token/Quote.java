package dev.edith.mutate.token;

import java.util.regex.Pattern;

/**
 * One way to write a string.
 *
 * @param starts the characters that its opener can start with
 * @param closer {@code $1} stands for the opener's first group
 * @param interpolation what opens code inside it, ending in a bracket; or empty
 */
record Quote(
    String starts,
    Pattern opener,
    String closer,
    Escape escape,
    String interpolation,
    boolean multiline) {

  /** How the closer is written inside. */
  enum Escape {
    BACKSLASH,
    DOUBLED,
    NONE
  }

  /** Opens and closes with the same mark, has backslash escapes, and stays on its line. */
  static Quote plain(String mark) {
    return of(mark.substring(0, 1), Pattern.quote(mark), mark);
  }

  static Quote of(String starts, String opener, String closer) {
    return new Quote(starts, Pattern.compile(opener), closer, Escape.BACKSLASH, "", false);
  }

  Quote lines() {
    return new Quote(starts, opener, closer, escape, interpolation, true);
  }

  Quote raw() {
    return new Quote(starts, opener, closer, Escape.NONE, interpolation, true);
  }

  Quote doubled() {
    return new Quote(starts, opener, closer, Escape.DOUBLED, interpolation, true);
  }

  Quote code(String opensCode) {
    return new Quote(starts, opener, closer, escape, opensCode, multiline);
  }
}
