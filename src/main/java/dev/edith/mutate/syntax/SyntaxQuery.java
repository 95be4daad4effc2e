package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.List;
import org.treesitter.TSQuery;
import org.treesitter.TSQueryCapture;
import org.treesitter.TSQueryCursor;
import org.treesitter.TSQueryMatch;
import org.treesitter.TSTree;

/** A tree-sitter query, for those who need other nodes than the operators do. */
public record SyntaxQuery(Grammar grammar, TSQuery query) {
  /** A captured node, by indexes into the text. */
  public record Capture(String name, int start, int end, boolean hasError) {
    public boolean contains(int from, int to) {
      return start <= from && to <= end;
    }
  }

  /** The captures of each match. */
  public List<List<Capture>> matches(String text) {
    Grammar.Input input = Grammar.Input.of(text);
    List<List<Capture>> found = new ArrayList<>();
    try (TSTree tree = grammar.parse(input);
        TSQueryCursor cursor = new TSQueryCursor()) {
      cursor.exec(query, tree.getRootNode(), input.text());
      for (TSQueryMatch match = new TSQueryMatch(); cursor.nextMatch(match); ) {
        List<Capture> captures = new ArrayList<>();
        for (TSQueryCapture each : match.getCaptures()) {
          Span span = input.span(each.getNode());
          String name = query.getCaptureNameForId(each.getIndex());
          captures.add(new Capture(name, span.start(), span.end(), each.getNode().hasError()));
        }
        found.add(captures);
      }
    }
    return found;
  }
}
