package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.treesitter.TSLanguage;
import org.treesitter.TSQuery;
import org.treesitter.TSQueryCapture;
import org.treesitter.TSQueryCursor;
import org.treesitter.TSQueryMatch;

/** A compiled tree-sitter query. Many threads may use it at once. */
public final class SyntaxQuery {
  /** A captured node, by indexes into the text. */
  public record Capture(String name, int start, int end) {
    public boolean contains(int from, int to) {
      return start <= from && to <= end;
    }
  }

  final TSLanguage language;
  final List<String> names;
  private final TSQuery query;

  SyntaxQuery(TSLanguage language, String source) {
    this.language = language;
    query = new TSQuery(language, source);
    names =
        IntStream.range(0, query.getCaptureCount()).mapToObj(query::getCaptureNameForId).toList();
  }

  /** Hands over the captures of each match, and what its pattern says by {@code (#set! as ...)}. */
  public void forEachMatch(String text, BiConsumer<List<Capture>, String> action) {
    try (ParsedText parsed = new ParsedText(text, language)) {
      forEachMatch(parsed, action);
    }
  }

  void forEachMatch(ParsedText parsed, BiConsumer<List<Capture>, String> action) {
    try (TSQueryCursor cursor = new TSQueryCursor()) {
      // Without the text, predicates such as #match? fail in silence.
      cursor.exec(query, parsed.tree.getRootNode(), parsed.text);
      for (TSQueryMatch match = new TSQueryMatch(); cursor.nextMatch(match); ) {
        List<Capture> captures = new ArrayList<>();
        for (TSQueryCapture each : match.getCaptures()) {
          captures.add(parsed.capture(names.get(each.getIndex()), each.getNode()));
        }
        action.accept(captures, match.getMetadata().getOrDefault("as", ""));
      }
    }
  }
}
