package dev.edith.runner.child;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object of a child or a probe. A missing field is empty or false; a wrong type throws. */
public record Message(Map<?, ?> fields) {
  public static Message parse(String json) throws IOException {
    if (JSON.std.anyFrom(json) instanceof Map<?, ?> fields) {
      return new Message(fields);
    }
    throw new IOException("wrote something other than a JSON object");
  }

  public List<String> names() {
    return fields.keySet().stream().map(String::valueOf).toList();
  }

  public String text(String name) throws IOException {
    return field(String.class, name, "");
  }

  public boolean flag(String name) throws IOException {
    return field(Boolean.class, name, false);
  }

  public long number(String name, long otherwise) throws IOException {
    return field(Number.class, name, otherwise).longValue();
  }

  public Message object(String name) throws IOException {
    return field(Message.class, name, Map.of());
  }

  /** An array of strings, numbers or objects. */
  public <T> List<T> list(String name, Class<T> type) throws IOException {
    List<T> items = new ArrayList<>();
    for (Object item : field(List.class, name, List.of())) {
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

  /** An object with an array of line numbers for each path. */
  Map<String, List<Integer>> lines(String name) throws IOException {
    Message object = object(name);
    Map<String, List<Integer>> lines = new HashMap<>();
    for (String path : object.names()) {
      lines.put(path, object.list(path, Integer.class));
    }
    return lines;
  }

  private <T> T field(Class<T> type, String name, Object otherwise) throws IOException {
    Object value = fields.get(name);
    return as(type, name, value == null ? otherwise : value);
  }

  private static <T> T as(Class<T> type, String name, @Nullable Object value) throws IOException {
    Object typed = value instanceof Map<?, ?> object ? new Message(object) : value;
    if (typed == null || !type.isInstance(typed)) {
      throw new IOException("wrote a value of the wrong type in \"" + name + "\"");
    }
    return type.cast(typed);
  }
}
