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

  private final BitSet leftOut = new BitSet();
  private final List<String> tokens = new ArrayList<>();

  /** What has not been turned into tokens yet. */
  private Span rest;

  private CodeTokens(SyntaxTree tree) {
    rest = tree.span(0, tree.text.length());
    tree.constructs.stream()
        .filter(each -> each.role == Role.COMMENT || each.role == Role.ANNOTATION)
        .forEach(each -> each.addTo(leftOut));
  }

  static List<String> of(SyntaxTree tree, ParsedText parsed) {
    try (TSTreeCursor cursor = new TSTreeCursor(parsed.tree.getRootNode())) {
      return new CodeTokens(tree).walk(cursor, parsed);
    }
  }

  private List<String> walk(TSTreeCursor cursor, ParsedText parsed) {
    Deque<Boolean> marked = new ArrayDeque<>();
    do {
      TSNode node = cursor.currentNode();
      Span span = parsed.span(node, rest.source);
      String type = node.getType();
      takeUpTo(span.start);
      if (leftOut.nextClearBit(span.start) >= span.end && !marked.isEmpty()) {
        rest = rest.from(Math.max(rest.start, span.end));
      } else if (node.isNamed() && QUOTED.matcher(type).matches()) {
        tokens.add(withDoubleQuotes(span.text()));
        rest = rest.from(span.end);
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
    takeUpTo(rest.end);
    return tokens;
  }

  /** Takes a leaf, or text between nodes that the grammar hides. */
  private void takeUpTo(int end) {
    String token = rest.upTo(end).text().strip();
    if (!token.isEmpty() && !PUNCTUATION.contains(token)) {
      tokens.add(token);
    }
    rest = rest.from(Math.max(rest.start, end));
  }

  /** The kind of quote matters only to a string that has something to expand. */
  private static String withDoubleQuotes(String string) {
    return string.matches("'[^'\"$#\\\\`]{2,}'") ? string.replace('\'', '"') : string;
  }
}
