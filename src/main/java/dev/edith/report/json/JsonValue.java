package dev.edith.report.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A parsed value that knows its place. Asking for what it is not throws {@link Mismatch}. */
record JsonValue(@Nullable Object content, int line, int column) {
  /** The JSON is well-formed, but not what the reader expects. */
  static final class Mismatch extends RuntimeException {
    final int line;
    final int column;

    Mismatch(JsonValue at, String message) {
      super(message);
      line = at.line();
      column = at.column();
    }
  }

  /** Reads the value that starts at the current token. Jackson bounds the depth. */
  static JsonValue read(JsonParser parser) throws IOException {
    JsonLocation at = parser.currentTokenLocation();
    return new JsonValue(content(parser), at.getLineNr(), at.getColumnNr());
  }

  private static @Nullable Object content(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, JsonValue> fields = new HashMap<>();
        for (String name; (name = parser.nextFieldName()) != null; ) {
          parser.nextToken();
          fields.put(name, read(parser));
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<JsonValue> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }

  boolean has(String name) {
    return as(Map.class, "an object").get(name) instanceof JsonValue field
        && field.content() != null;
  }

  JsonValue get(String name) {
    if (as(Map.class, "an object").get(name) instanceof JsonValue field) {
      return field;
    }
    throw new Mismatch(this, "\"" + name + "\" is missing");
  }

  String text() {
    return as(String.class, "a string");
  }

  boolean flag() {
    return as(Boolean.class, "true or false");
  }

  double number(int least, int most) {
    double number = as(Double.class, "a number");
    if (number < least || number > most) {
      throw new Mismatch(this, "expected a number from " + least + " to " + most);
    }
    return number;
  }

  int integer(int least, int most) {
    double number = number(least, most);
    if (number != Math.rint(number)) {
      throw new Mismatch(this, "expected a whole number");
    }
    return (int) number;
  }

  int integer(int least) {
    return integer(least, Integer.MAX_VALUE);
  }

  <T> List<T> items(Function<JsonValue, T> reader) {
    List<?> items = as(List.class, "an array");
    return items.stream().map(JsonValue.class::cast).map(reader).toList();
  }

  private <T> T as(Class<T> type, String description) {
    if (content == null || !type.isInstance(content)) {
      throw new Mismatch(this, "expected " + description);
    }
    return type.cast(content);
  }
}
