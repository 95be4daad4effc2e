package dev.edith.report.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.CodingErrorAction;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Jackson, set up so that what it writes is valid for every reader and inert wherever it goes. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  static final JSON MAPPER =
      JSON.builder(FACTORY)
          .enable(
              JSON.Feature.WRITE_NULL_PROPERTIES,
              JSON.Feature.WRITE_RECORD_FIELDS_IN_DECLARATION_ORDER)
          .build();

  private Json() {}

  /** Writes U+FFFD for a byte that was not UTF-8, since strict readers reject a lone surrogate. */
  public static Writer utf8(OutputStream out) {
    return new OutputStreamWriter(
        out,
        UTF_8
            .newEncoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith("\uFFFD".getBytes(UTF_8)));
  }

  /** Writes a whole document, indented. */
  public static void write(JsonObject document, OutputStream stream) throws IOException {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("");
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    Writer out = utf8(stream);
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      json.setCharacterEscapes(new Escapes(""));
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(separators)
              .withArrayIndenter(indenter)
              .withObjectIndenter(indenter));
      MAPPER.write(document, json);
    }
    out.write('\n');
    out.flush();
  }

  /** Writes it for the inside of a script element, which any {@code <} could end. */
  public static void embed(JsonObject document, Writer out) throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      MAPPER.write(document, json.setCharacterEscapes(new Escapes("<")));
    }
  }

  /** JSON allows the C1 controls and Unicode's line ends, but terminals and readers act on them. */
  private static final class Escapes extends CharacterEscapes {
    private final int[] ascii = standardAsciiEscapesForJSON();

    Escapes(String more) {
      (more + '\177').chars().forEach(c -> ascii[c] = ESCAPE_STANDARD);
    }

    @Override
    public int[] getEscapeCodesForAscii() {
      return ascii;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int c) {
      return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E)
          ? new SerializedString(String.format(Locale.ROOT, "\\u%04X", c))
          : null;
    }
  }
}
