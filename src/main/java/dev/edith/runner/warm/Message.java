package dev.edith.runner.warm;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object that a child or a probe wrote. A field that is missing reads as empty or false, and
 * one of the wrong type throws.
 */
public final class Message {
  private static final JsonFactory JSON = new JsonFactory();

  private final Map<String, Object> fields = new LinkedHashMap<>();

  private Message() {}

  public static Message parse(String json) throws IOException {
    try (JsonParser parser = JSON.createParser(json)) {
      if (parser.nextToken() == JsonToken.START_OBJECT && read(parser) instanceof Message message) {
        return message;
      }
      throw new IOException("wrote something other than a JSON object");
    }
  }

  /** One line of JSON. The values are strings, integers, booleans, and lists of those. */
  static String format(Map<String, Object> fields) throws IOException {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(line)) {
      json.writeStartObject();
      for (Map.Entry<String, Object> field : fields.entrySet()) {
        json.writeFieldName(field.getKey());
        if (field.getValue() instanceof List<?> items) {
          json.writeStartArray();
          for (Object item : items) {
            json.writeObject(item);
          }
          json.writeEndArray();
        } else {
          json.writeObject(field.getValue());
        }
      }
      json.writeEndObject();
    }
    return line.toString();
  }

  public Set<String> names() {
    return fields.keySet();
  }

  public String text(String name) throws IOException {
    return as(String.class, name, fields.getOrDefault(name, ""));
  }

  public boolean flag(String name) throws IOException {
    return as(Boolean.class, name, fields.getOrDefault(name, false));
  }

  public long number(String name, long otherwise) throws IOException {
    return as(Number.class, name, fields.getOrDefault(name, otherwise)).longValue();
  }

  public Message object(String name) throws IOException {
    return as(Message.class, name, fields.getOrDefault(name, new Message()));
  }

  /** An array of strings, numbers or objects. */
  public <T> List<T> list(String name, Class<T> type) throws IOException {
    List<T> items = new ArrayList<>();
    for (Object item : as(List.class, name, fields.getOrDefault(name, List.of()))) {
      items.add(as(type, name, item));
    }
    return items;
  }

  /** An object whose values are all strings. */
  public Map<String, String> texts(String name) throws IOException {
    Message object = object(name);
    Map<String, String> texts = new LinkedHashMap<>();
    for (String key : object.names()) {
      texts.put(key, object.text(key));
    }
    return texts;
  }

  private static <T> T as(Class<T> type, String name, @Nullable Object value) throws IOException {
    if (value == null || !type.isInstance(value)) {
      throw new IOException("wrote a value of the wrong type in \"" + name + "\"");
    }
    return type.cast(value);
  }

  private static @Nullable Object read(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Message message = new Message();
        for (String name; (name = parser.nextFieldName()) != null; ) {
          parser.nextToken();
          Object value = read(parser);
          if (value != null) {
            message.fields.put(name, value);
          }
        }
        yield message;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }
}
