package dev.edith.mutate.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.treesitter.TSNode;
import org.treesitter.TSTree;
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

  private final Grammar.Input input;
  private final String text;
  private final BitSet leftOut = new BitSet();
  private final List<String> tokens = new ArrayList<>();

  /** The index up to which the text has been turned into tokens. */
  private int done;

  private CodeTokens(String text) {
    this.input = Grammar.Input.of(text);
    this.text = text;
  }

  static List<String> of(String text, Grammar grammar) {
    CodeTokens code = new CodeTokens(text);
    try (TSTree tree = grammar.parse(code.input);
        TSTreeCursor cursor = new TSTreeCursor(tree.getRootNode())) {
      for (Construct each : grammar.constructs(code.input, tree)) {
        if (each.role == Role.COMMENT || each.role == Role.ANNOTATION) {
          code.leftOut.set(each.span.start(), each.span.end());
        }
      }
      code.walk(cursor);
    }
    return code.tokens;
  }

  private void walk(TSTreeCursor cursor) {
    Deque<Boolean> marked = new ArrayDeque<>();
    do {
      TSNode node = cursor.currentNode();
      Span span = input.span(node);
      String type = node.getType();
      takeUpTo(span.start());
      if (leftOut.nextClearBit(span.start()) >= span.end() && !marked.isEmpty()) {
        done = Math.max(done, span.end());
      } else if (node.isNamed() && QUOTED.matcher(type).matches()) {
        tokens.add(withDoubleQuotes(text.substring(span.start(), span.end())));
        done = span.end();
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
  }

  /** Takes a leaf, or text between nodes that the grammar hides. */
  private void takeUpTo(int end) {
    String token = end > done ? text.substring(done, end).strip() : "";
    if (!token.isEmpty() && !PUNCTUATION.contains(token)) {
      tokens.add(token);
    }
    done = Math.max(done, end);
  }

  /** The kind of quote matters only to a string that has something to expand. */
  private static String withDoubleQuotes(String string) {
    return string.matches("'[^'\"$#\\\\`]{2,}'") ? string.replace('\'', '"') : string;
  }
}
