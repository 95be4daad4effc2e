package dev.edith.mutate.syntax;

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

  final List<String> tokens = new ArrayList<>();
  private final BitSet leftOut = new BitSet();
  private final String text;

  /** How much of it has been turned into tokens. */
  private int taken;

  CodeTokens(String text, SyntaxQuery query) {
    this.text = text;
    try (var parsed = query.new Parsed(text, text);
        TSTreeCursor cursor = new TSTreeCursor(parsed.tree.getRootNode())) {
      parsed.forEachMatch((match, unused) -> match.forEach(this::leaveOutIfInert));
      walk(cursor, parsed);
    }
  }

  private void leaveOutIfInert(SyntaxQuery.Capture node) {
    if (node.name().equals("comment") || node.name().equals("annotation")) {
      node.span().addTo(leftOut);
    }
  }

  private void walk(TSTreeCursor cursor, SyntaxQuery.Parsed parsed) {
    Deque<Boolean> marked = new ArrayDeque<>();
    do {
      TSNode node = cursor.currentNode();
      String type = node.getType();
      Span span = parsed.span(node);
      takeUpTo(span.start);
      if (leftOut.nextClearBit(span.start) >= span.end && !marked.isEmpty()) {
        taken = Math.max(taken, span.end);
      } else if (node.isNamed() && QUOTED.matcher(type).matches()) {
        tokens.add(withDoubleQuotes(span.text()));
        taken = span.end;
      } else if (cursor.gotoFirstChild()) {
        marked.push(!WRAPPER.matcher(type).matches());
        if (marked.element()) {
          tokens.add("<" + type);
        }
        continue;
      } else {
        takeUpTo(span.end);
      }
      while (!cursor.gotoNextSibling() && cursor.gotoParent()) {
        if (marked.pop()) {
          tokens.add("/>");
        }
      }
    } while (!marked.isEmpty());
    takeUpTo(text.length());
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
