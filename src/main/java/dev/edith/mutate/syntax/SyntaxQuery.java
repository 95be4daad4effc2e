package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.treesitter.TSLanguage;
import org.treesitter.TSQuery;
import org.treesitter.TSQueryCapture;
import org.treesitter.TSQueryCursor;
import org.treesitter.TSQueryMatch;

/** A compiled tree-sitter query. Many threads may use it at once. */
public final class SyntaxQuery {
  /** A captured node, by indexes into the text. */
  public record Capture(String name, int start, int end, boolean hasError) {
    public boolean contains(int from, int to) {
      return start <= from && to <= end;
    }
  }

  final TSLanguage language;

  /** Those of the captures, by their indexes. */
  final List<String> names;

  private final TSQuery query;

  SyntaxQuery(TSLanguage language, String source) {
    this.language = language;
    query = new TSQuery(language, source);
    names =
        IntStream.range(0, query.getCaptureCount()).mapToObj(query::getCaptureNameForId).toList();
  }

  /** The captures of each match. */
  public List<List<Capture>> matches(String text) {
    List<List<Capture>> found = new ArrayList<>();
    try (ParsedText parsed = new ParsedText(text, language)) {
      forEachMatch(parsed, match -> found.add(captures(match, parsed)));
    }
    return found;
  }

  private List<Capture> captures(TSQueryMatch match, ParsedText parsed) {
    List<Capture> captures = new ArrayList<>();
    for (TSQueryCapture each : match.getCaptures()) {
      Span span = parsed.span(each.getNode(), parsed.text);
      String name = names.get(each.getIndex());
      captures.add(new Capture(name, span.start, span.end, each.getNode().hasError()));
    }
    return captures;
  }

  void forEachMatch(ParsedText parsed, Consumer<TSQueryMatch> action) {
    try (TSQueryCursor cursor = new TSQueryCursor()) {
      // Without the text, predicates such as #match? fail in silence.
      cursor.exec(query, parsed.tree.getRootNode(), parsed.text);
      for (TSQueryMatch match = new TSQueryMatch(); cursor.nextMatch(match); ) {
        action.accept(match);
      }
    }
  }
}
