package dev.edith.mutate.syntax;

import dev.edith.text.Io;
import dev.edith.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.treesitter.TSInputEncoding;
import org.treesitter.TSLanguage;
import org.treesitter.TSNode;
import org.treesitter.TSParser;
import org.treesitter.TSQuery;
import org.treesitter.TSQueryCapture;
import org.treesitter.TSQueryCursor;
import org.treesitter.TSQueryMatch;
import org.treesitter.TSTree;

/** A tree-sitter grammar with its compiled query. Many threads may use it at once. */
final class Grammar {
  private static final String ERRORS = "(ERROR) @error (MISSING) @error\n";
  private static final int CHUNK_BYTES = 4096;

  /** Roles and parts are by the index of the capture, and null where it names neither. */
  private record Loaded(
      TSLanguage language, TSQuery query, @Nullable Role[] roles, @Nullable Part[] parts) {}

  /**
   * A text as tree-sitter sees it, in UTF-8.
   *
   * @param index turns an offset in the bytes into an index in the text
   */
  record Input(String text, byte[] bytes, IntUnaryOperator index) {
    static Input of(String original) {
      // Bytes that were not UTF-8 most likely stood for letters.
      char[] chars = original.toCharArray();
      for (int i = Utf8.nextEscape(original, 0); i >= 0; i = Utf8.nextEscape(original, i + 1)) {
        chars[i] = 'x';
      }
      byte[] bytes = new String(chars).getBytes(StandardCharsets.UTF_8);
      if (bytes.length == chars.length) {
        return new Input(new String(chars), bytes, offset -> offset);
      }
      int[] indexes = new int[bytes.length + 1];
      for (int i = 0; i < bytes.length; i++) {
        boolean continues = (bytes[i] & 0xC0) == 0x80;
        boolean startsPair = (bytes[i] & 0xF8) == 0xF0;
        indexes[i + 1] = indexes[i] + (continues ? 0 : startsPair ? 2 : 1);
      }
      return new Input(new String(chars), bytes, offset -> indexes[offset]);
    }

    Span span(TSNode node) {
      return Nodes.span(node, index);
    }
  }

  /** A node's own methods make each costly native call twice, the first to check for null. */
  private static final class Nodes extends TSParser {
    static Span span(TSNode node, IntUnaryOperator index) {
      return new Span(
          index.applyAsInt(ts_node_start_byte(node)), index.applyAsInt(ts_node_end_byte(node)));
    }
  }

  private final String library;
  private final Supplier<TSLanguage> binding;
  private final List<String> queryFiles;
  private @Nullable Loaded loaded;

  Grammar(String library, Supplier<TSLanguage> binding, List<String> queryFiles) {
    this.library = library;
    this.binding = binding;
    this.queryFiles = queryFiles;
  }

  /** The caller closes the tree. */
  TSTree parse(Input input) {
    TSLanguage language = loaded().language();
    byte[] bytes = input.bytes();
    try (TSParser parser = new TSParser()) {
      parser.setLanguage(language);
      // The binding's methods for strings miscount after a NUL or an emoji.
      return parser.parse(
          new byte[CHUNK_BYTES],
          null,
          (chunk, offset, unused) -> {
            int count = Math.max(0, Math.min(chunk.length, bytes.length - offset));
            System.arraycopy(bytes, Math.min(offset, bytes.length), chunk, 0, count);
            return count;
          },
          TSInputEncoding.TSInputEncodingUTF8);
    }
  }

  TSQuery compile(String query) {
    return new TSQuery(loaded().language(), query);
  }

  /** One construct for each match of the query, in no order. */
  List<Construct> constructs(String text) {
    Input input = Input.of(text);
    try (TSTree tree = parse(input)) {
      return constructs(input, tree);
    }
  }

  List<Construct> constructs(Input input, TSTree tree) {
    Loaded grammar = loaded();
    List<Construct> found = new ArrayList<>();
    try (TSQueryCursor cursor = new TSQueryCursor()) {
      // Without the text, predicates such as #match? fail in silence.
      cursor.exec(grammar.query(), tree.getRootNode(), input.text());
      TSQueryMatch match = new TSQueryMatch();
      while (cursor.nextMatch(match)) {
        for (TSQueryCapture capture : match.getCaptures()) {
          Role role = grammar.roles()[capture.getIndex()];
          if (role != null) {
            found.add(construct(role, input.span(capture.getNode()), match, grammar, input));
          }
        }
      }
    }
    return found;
  }

  private static Construct construct(
      Role role, Span span, TSQueryMatch match, Loaded grammar, Input input) {
    Construct construct = new Construct(role, span, match.getMetadata().get("as"));
    for (TSQueryCapture capture : match.getCaptures()) {
      Part part = grammar.parts()[capture.getIndex()];
      if (part != null) {
        construct.include(part, input.span(capture.getNode()));
      }
    }
    return construct;
  }

  private synchronized Loaded loaded() {
    if (loaded == null) {
      NativeLibraries.load("tree-sitter");
      NativeLibraries.load("tree-sitter-" + library);
      TSLanguage language = binding.get();
      StringBuilder source = new StringBuilder(ERRORS);
      queryFiles.forEach(name -> source.append(Io.resource(Grammar.class, name + ".scm")));
      TSQuery query = new TSQuery(language, source.toString());
      @Nullable Role[] roles = new Role[query.getCaptureCount()];
      @Nullable Part[] parts = new Part[roles.length];
      for (int i = 0; i < roles.length; i++) {
        String name = query.getCaptureNameForId(i).toUpperCase(Locale.ROOT);
        if (name.startsWith("ITS.")) {
          parts[i] = Part.valueOf(name.substring("ITS.".length()));
        } else if (!name.startsWith("_")) {
          roles[i] = Role.valueOf(name);
        }
      }
      loaded = new Loaded(language, query, roles, parts);
    }
    return loaded;
  }
}
