package dev.edith.mutate.syntax;

import dev.edith.mutate.syntax.SyntaxQuery.Capture;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.treesitter.TSNode;
import org.treesitter.TSTreeCursor;

/** Reduces a text to what decides its behaviour, so that two versions can be compared. */
final class CodeTokens {
  /** The tree's shape says all that these do, and formatters add and remove them. */
  private static final Set<String> PUNCTUATION = Set.of("(", ")", ",", ";", "\\");

  /** Nodes that come and go with parentheses and type annotations. */
  private static final Pattern WRAPPER =
      Pattern.compile(
          "parenthesized_.*|(as|satisfies|non_null)_expression|.*parameters?|expression_statement");

  private static final Pattern QUOTED = Pattern.compile(".*(string|heredoc|char).*");

  private final BitSet leftOut = new BitSet();
  private final List<String> tokens = new ArrayList<>();

  private final String text;

  /** How much of it has been turned into tokens. */
  private int taken;

  private CodeTokens(String text) {
    this.text = text;
  }

  static List<String> of(String text, SyntaxQuery query) {
    CodeTokens code = new CodeTokens(text);
    try (ParsedText parsed = new ParsedText(text, query.language);
        TSTreeCursor cursor = new TSTreeCursor(parsed.tree.getRootNode())) {
      query.forEachMatch(parsed, (match, unused) -> match.forEach(code::leaveOutIfInert));
      return code.walk(cursor, parsed);
    }
  }

  private void leaveOutIfInert(Capture node) {
    if (node.name().equals("comment") || node.name().equals("annotation")) {
      leftOut.set(node.start(), node.end());
    }
  }

  private List<String> walk(TSTreeCursor cursor, ParsedText parsed) {
    Deque<Boolean> marked = new ArrayDeque<>();
    do {
      TSNode node = cursor.currentNode();
      String type = node.getType();
      Capture span = parsed.capture(type, node);
      takeUpTo(span.start());
      if (leftOut.nextClearBit(span.start()) >= span.end() && !marked.isEmpty()) {
        taken = Math.max(taken, span.end());
      } else if (node.isNamed() && QUOTED.matcher(type).matches()) {
        tokens.add(withDoubleQuotes(text.substring(span.start(), span.end())));
        taken = span.end();
      } else if (cursor.gotoFirstChild()) {
        marked.push(!WRAPPER.matcher(type).matches());
        if (marked.element()) {
          tokens.add("<" + type);
        }
        continue;
      } else {
        takeUpTo(span.end());
      }
      while (!cursor.gotoNextSibling() && cursor.gotoParent()) {
        if (marked.pop()) {
          tokens.add("/>");
        }
      }
    } while (!marked.isEmpty());
    takeUpTo(text.length());
    return tokens;
  }

  /** Takes a leaf, or text between nodes that the grammar hides. */
  private void takeUpTo(int end) {
    String token = text.substring(Math.min(taken, end), end).strip();
    if (!token.isEmpty() && !PUNCTUATION.contains(token)) {
      tokens.add(token);
    }
    taken = Math.max(taken, end);
  }

  /** The kind of quote matters only to a string that has something to expand. */
  private static String withDoubleQuotes(String string) {
    return string.matches("'[^'\"$#\\\\`]{2,}'") ? string.replace('\'', '"') : string;
  }
}
