package dev.edith.report.json;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.jr.ob.JSON;
import java.util.LinkedHashMap;
import java.util.Locale;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** An object whose fields keep their order. Its text is valid for every reader, and inert. */
public final class JsonObject extends LinkedHashMap<String, @Nullable Object> {
  private static final JSON WRITER =
      JSON.builder()
          .enable(
              JSON.Feature.WRITE_NULL_PROPERTIES,
              JSON.Feature.WRITE_RECORD_FIELDS_IN_DECLARATION_ORDER)
          .build();

  public static JsonObject of(String name, @Nullable Object value) {
    return new JsonObject().with(name, value);
  }

  /** The value is a string, number, boolean, null, map, record, or a collection of those. */
  public JsonObject with(String name, @Nullable Object value) {
    put(name, value);
    return this;
  }

  /** Adds the field only if it is {@code wanted}. */
  public JsonObject with(boolean wanted, String name, @Nullable Object value) {
    return wanted ? with(name, value) : this;
  }

  /** As a whole document, indented. */
  public String document() {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("");
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    var printer = new DefaultPrettyPrinter(separators).withArrayIndenter(indenter);
    JSON writer = WRITER.with(JSON.Feature.PRETTY_PRINT_OUTPUT);
    return text(writer.with(printer.withObjectIndenter(indenter))) + "\n";
  }

  /** For the inside of a script element, which any {@code <} could end. */
  public String embedded() {
    return text(WRITER).replace("<", "\\u003C");
  }

  private String text(JSON writer) {
    StringBuilder out = new StringBuilder();
    Uncheck.apply(writer::asString, this).codePoints().forEach(c -> append(c, out));
    return out.toString();
  }

  private static void append(int c, StringBuilder out) {
    if ((c >= 0x7F && c <= 0x9F) || (c >= 0x2028 && c <= 0x202E)) {
      // JSON allows these controls and line ends, but terminals and readers act on them.
      out.append(String.format(Locale.ROOT, "\\u%04X", c));
    } else {
      // A lone surrogate stands for a byte that was not UTF-8, and strict readers reject it.
      out.appendCodePoint(Character.getType(c) == Character.SURROGATE ? 0xFFFD : c);
    }
  }
}
