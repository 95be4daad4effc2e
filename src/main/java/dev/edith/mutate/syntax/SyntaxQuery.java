package dev.edith.mutate.syntax;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.treesitter.TSInputEncoding;
import org.treesitter.TSLanguage;
import org.treesitter.TSNode;
import org.treesitter.TSParser;
import org.treesitter.TSQuery;
import org.treesitter.TSQueryCapture;
import org.treesitter.TSQueryCursor;
import org.treesitter.TSQueryMatch;
import org.treesitter.TSReader;
import org.treesitter.TSTree;

/** A compiled tree-sitter query. Many threads may use it at once. */
public final class SyntaxQuery {
  public record Capture(String name, Span span) {}

  private static final int CHUNK_BYTES = 4096;

  final TSLanguage language;
  final List<String> names;
  private final TSQuery query;

  SyntaxQuery(TSLanguage language, String source) {
    this.language = language;
    query = new TSQuery(language, source);
    names =
        IntStream.range(0, query.getCaptureCount()).mapToObj(query::getCaptureNameForId).toList();
  }

  /**
   * Hands over the captures of each match, and what its pattern says by {@code (#set! as ...)}.
   *
   * @param plain the text, with blanks for whatever would mislead the grammar
   */
  public void forEachMatch(String text, String plain, BiConsumer<List<Capture>, String> action) {
    try (Parsed parsed = new Parsed(text, plain)) {
      parsed.forEachMatch(action);
    }
  }

  /**
   * tree-sitter's tree of a text, which lasts until this is closed. It is a parser for the sake of
   * that class's native calls: a node's own methods make each twice, first to check for null.
   */
  final class Parsed extends TSParser {
    final TSTree tree;
    private final String text;
    private final String readable;

    /** For each offset in the UTF-8, the index in the text. */
    private final int[] indexes;

    Parsed(String text, String plain) {
      this.text = text;
      // Bytes that were not UTF-8 most likely stood for letters.
      readable = plain.replaceAll("\\p{Cs}", "x");
      byte[] bytes = readable.getBytes(StandardCharsets.UTF_8);
      indexes = new int[bytes.length + 1];
      for (int i = 0; i < bytes.length; i++) {
        boolean continues = (bytes[i] & 0xC0) == 0x80;
        boolean startsPair = (bytes[i] & 0xF8) == 0xF0;
        indexes[i + 1] = indexes[i] + (continues ? 0 : startsPair ? 2 : 1);
      }
      setLanguage(language);
      // The binding's methods for strings miscount after a NUL or an emoji.
      TSReader reader =
          (chunk, offset, unused) ->
              Math.max(
                  0,
                  new ByteArrayInputStream(bytes, offset, chunk.length)
                      .read(chunk, 0, chunk.length));
      tree = parse(new byte[CHUNK_BYTES], null, reader, TSInputEncoding.TSInputEncodingUTF8);
    }

    Span span(TSNode node) {
      return new Span(text, indexes[ts_node_start_byte(node)], indexes[ts_node_end_byte(node)]);
    }

    void forEachMatch(BiConsumer<List<Capture>, String> action) {
      try (TSQueryCursor cursor = new TSQueryCursor()) {
        // Without the text, predicates such as #match? fail in silence.
        cursor.exec(query, tree.getRootNode(), readable);
        for (TSQueryMatch match = new TSQueryMatch(); cursor.nextMatch(match); ) {
          List<Capture> captures = new ArrayList<>();
          for (TSQueryCapture each : match.getCaptures()) {
            captures.add(new Capture(names.get(each.getIndex()), span(each.getNode())));
          }
          action.accept(captures, match.getMetadata().getOrDefault("as", ""));
        }
      }
    }

    @Override
    public void close() {
      tree.close();
      super.close();
    }
  }
}
