package dev.edith.report;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.jr.ob.JSON;
import java.util.LinkedHashMap;
import java.util.regex.Pattern;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** An object whose fields keep their order. Its text is valid for every reader, and inert. */
final class JsonObject extends LinkedHashMap<String, @Nullable Object> {
  private static final JSON WRITER =
      JSON.builder()
          .enable(
              JSON.Feature.WRITE_NULL_PROPERTIES,
              JSON.Feature.WRITE_RECORD_FIELDS_IN_DECLARATION_ORDER)
          .build();

  /** JSON allows these controls and line ends, but terminals and readers act on them. */
  private static final Pattern ACTING = Pattern.compile("[\\x7F-\\x9F\\u2028-\\u202E]");

  static JsonObject of(String name, @Nullable Object value) {
    return new JsonObject().with(name, value);
  }

  /** The value is a string, number, boolean, null, map, record, or a collection of those. */
  JsonObject with(String name, @Nullable Object value) {
    put(name, value);
    return this;
  }

  JsonObject with(boolean wanted, String name, @Nullable Object value) {
    return wanted ? with(name, value) : this;
  }

  String document() {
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
  String embedded() {
    return text(WRITER).replace("<", "\\u003C");
  }

  /** A lone surrogate stands for a byte that was not UTF-8, and strict readers reject it. */
  private String text(JSON writer) {
    String text = Uncheck.apply(writer::asString, this).replaceAll("\\p{Cs}", "\uFFFD");
    return ACTING
        .matcher(text)
        .replaceAll(c -> String.format("\\\\u%04X", (int) c.group().charAt(0)));
  }
}
