package dev.edith.mutate.syntax;

import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the lines that comments such as {@code edith: ignore} silence. */
public final class IgnoreComments {
  public static final Pattern DIRECTIVE =
      Pattern.compile(
          "(?i)\\bedith: *(ignore|off|on)\\b|\\bpragma: *no mutate(?:[: ]+(start|end)\\b)?");

  /** Their characters. */
  static BitSet silenced(SyntaxTree tree) {
    BitSet silenced = new BitSet();
    int never = tree.text.length();
    int off = never;
    for (Construct comment : tree.constructs) {
      if (comment.role != Role.COMMENT || !comment.value.isEmpty()) {
        continue;
      }
      Matcher directive = comment.matcher(DIRECTIVE);
      if (directive.find()) {
        String word = directive.group(1) == null ? directive.group(2) : directive.group(1);
        switch (word == null ? "ignore" : word.toLowerCase(Locale.ROOT)) {
          case "off", "start" -> off = Math.min(off, tree.lineAt(comment.start).start);
          case "on", "end" -> {
            silenced.set(Math.min(off, comment.start), comment.start);
            off = never;
          }
          default -> target(tree, comment).addTo(silenced);
        }
      }
    }
    silenced.set(off, never);
    return silenced;
  }

  /** The comment's own line, or the next one with code if it stands alone. */
  private static Span target(SyntaxTree tree, Span comment) {
    // In JSX, a comment stands in braces.
    int margin = tree.charAt(comment.start - 1) == '{' && tree.charAt(comment.end) == '}' ? 1 : 0;
    Span line = tree.lineAt(comment.start);
    boolean alone = tree.codeBefore(comment.start - margin) <= line.start;
    return alone ? tree.lineAt(tree.codeAfter(comment.end + margin)) : line;
  }
}
