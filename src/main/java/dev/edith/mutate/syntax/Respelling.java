package dev.edith.mutate.syntax;

/** Lays a line out anew with the same meaning, to expose a test that reads the source text. */
public final class Respelling {
  private static final int MOST_SPACES = 40;

  /**
   * Widens the gaps of the mutation's line, and adds the mutated line as a comment. Then neither
   * the presence of the old text nor the absence of the new one holds any longer.
   */
  public static String of(String text, Mutation mutation, Language language) {
    int start = mutation.start() - mutation.column();
    int end = (text + "\n").indexOf('\n', start);
    String mutated = mutation.applyTo(text).substring(start).lines().findFirst().orElse("").strip();
    String result = tryInsert(text, text, end, " # " + mutated, language);
    if (result.equals(text)) {
      result = tryInsert(text, text, end, " // " + mutated, language);
    }
    int indent = end - text.substring(start, end).stripLeading().length();
    for (int at = end - 1, tried = 0; at > indent && tried < MOST_SPACES; at--) {
      if (language == Language.SHELL && at == mutation.start()) {
        // The shell allows no gap in "limit=8", but an empty string.
        boolean isValue = text.charAt(at - 1) == '=' && Character.isLetterOrDigit(text.charAt(at));
        if (isValue && !text.substring(start, at).contains("((")) {
          result = result.substring(0, at) + "''" + result.substring(at);
        }
      } else if (text.charAt(at) == ' ' || at == mutation.start() || at == mutation.end()) {
        tried++;
        result = tryInsert(text, result, at, " ", language);
      }
    }
    return result;
  }

  private static String tryInsert(
      String original, String text, int at, String more, Language language) {
    String other = text.substring(0, at) + more + text.substring(at);
    return language.isSameCode(original, other) ? other : text;
  }
}
