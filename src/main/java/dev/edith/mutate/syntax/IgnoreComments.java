package dev.edith.mutate.syntax;

import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the lines that comments such as {@code edith: ignore} silence. */
public final class IgnoreComments {
  public static final Pattern DIRECTIVE =
      Pattern.compile(
          "\\bedith: *(ignore|off|on)\\b|\\bpragma: *no mutate(?:[: ]+(start|end)\\b)?",
          Pattern.CASE_INSENSITIVE);

  private IgnoreComments() {}

  /** Their characters. */
  static BitSet silenced(SyntaxTree tree) {
    BitSet silenced = new BitSet();
    int off = -1;
    Matcher directive = DIRECTIVE.matcher(tree.text);
    for (Construct comment : tree.constructs) {
      Span span = comment.span;
      if (comment.role != Role.COMMENT
          || comment.has(Part.VALUE)
          || !directive.region(span.start(), span.end()).find()) {
        continue;
      }
      Span line = tree.line(tree.lineOf(span.start()));
      String word = directive.group(1) == null ? directive.group(2) : directive.group(1);
      switch (word == null ? "ignore" : word.toLowerCase(Locale.ROOT)) {
        case "off", "start" -> off = off < 0 ? line.start() : off;
        case "on", "end" -> {
          silenced.set(off < 0 ? span.start() : off, span.start());
          off = -1;
        }
        default -> {
          Span target = target(tree, span, line);
          silenced.set(target.start(), target.end());
        }
      }
    }
    silenced.set(off < 0 ? tree.text.length() : off, tree.text.length());
    return silenced;
  }

  /** The comment's own line, or the next one with code if it stands alone. */
  private static Span target(SyntaxTree tree, Span comment, Span line) {
    // In JSX, a comment stands in braces.
    boolean braced = tree.charAt(comment.start() - 1) == '{' && tree.charAt(comment.end()) == '}';
    int margin = braced ? 1 : 0;
    return tree.codeBefore(comment.start() - margin) > line.start()
        ? line
        : tree.line(tree.lineOf(tree.codeAfter(comment.end() + margin)));
  }
}
