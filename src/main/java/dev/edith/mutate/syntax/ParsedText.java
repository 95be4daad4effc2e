package dev.edith.mutate.syntax;

import dev.edith.mutate.syntax.SyntaxQuery.Capture;
import dev.edith.text.Utf8;
import java.nio.charset.StandardCharsets;
import org.treesitter.TSInputEncoding;
import org.treesitter.TSLanguage;
import org.treesitter.TSNode;
import org.treesitter.TSParser;
import org.treesitter.TSTree;

/**
 * A text and tree-sitter's tree of it, which lasts until this is closed. It is a parser for the
 * sake of that class's native calls: a node's own methods make each twice, first to check for null.
 */
final class ParsedText extends TSParser {
  private static final int CHUNK_BYTES = 4096;

  /** As tree-sitter sees it. */
  final String text;

  final TSTree tree;

  /** For each offset in the text's UTF-8, the index in the text. */
  private final int[] indexes;

  ParsedText(String original, TSLanguage language) {
    // Bytes that were not UTF-8 most likely stood for letters.
    char[] chars = original.toCharArray();
    for (int i = Utf8.nextEscape(original, 0); i >= 0; i = Utf8.nextEscape(original, i + 1)) {
      chars[i] = 'x';
    }
    text = new String(chars);
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    indexes = new int[bytes.length + 1];
    for (int i = 0; i < bytes.length; i++) {
      boolean continues = (bytes[i] & 0xC0) == 0x80;
      boolean startsPair = (bytes[i] & 0xF8) == 0xF0;
      indexes[i + 1] = indexes[i] + (continues ? 0 : startsPair ? 2 : 1);
    }
    setLanguage(language);
    // The binding's methods for strings miscount after a NUL or an emoji.
    tree =
        parse(
            new byte[CHUNK_BYTES],
            null,
            (chunk, offset, unused) -> {
              int count = Math.max(0, Math.min(chunk.length, bytes.length - offset));
              System.arraycopy(bytes, Math.min(offset, bytes.length), chunk, 0, count);
              return count;
            },
            TSInputEncoding.TSInputEncodingUTF8);
  }

  Capture capture(String name, TSNode node) {
    return new Capture(name, indexes[ts_node_start_byte(node)], indexes[ts_node_end_byte(node)]);
  }

  @Override
  public void close() {
    tree.close();
    super.close();
  }
}
