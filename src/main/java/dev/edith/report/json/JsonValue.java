package dev.edith.report.json;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A parsed value. Asking for what it is not throws {@link IllegalArgumentException}.
 *
 * @param path where it is in the document, such as {@code .results[2].name}
 */
record JsonValue(@Nullable Object content, String path) {
  boolean has(String name) {
    return get(name).content() != null;
  }

  JsonValue get(String name) {
    return new JsonValue(as(Map.class, "an object").get(name), path + "." + name);
  }

  /** For a field that a report may lack. */
  JsonValue or(Object fallback) {
    return content == null ? new JsonValue(fallback, path) : this;
  }

  String text() {
    return as(String.class, "a string");
  }

  boolean flag() {
    return as(Boolean.class, "true or false");
  }

  double number(int least, int most) {
    double number = as(Number.class, "a number").doubleValue();
    if (number < least || number > most) {
      throw expected("a number from " + least + " to " + most);
    }
    return number;
  }

  int integer(int least, int most) {
    number(least, most);
    return as(Integer.class, "a whole number");
  }

  int integer(int least) {
    return integer(least, Integer.MAX_VALUE);
  }

  <T> List<T> items(Function<JsonValue, T> reader) {
    List<?> items = as(List.class, "an array");
    return IntStream.range(0, items.size())
        .mapToObj(i -> reader.apply(new JsonValue(items.get(i), path + "[" + i + "]")))
        .toList();
  }

  IllegalArgumentException expected(String what) {
    return new IllegalArgumentException("expected " + what + (path.isEmpty() ? "" : " at " + path));
  }

  private <T> T as(Class<T> type, String description) {
    if (content == null || !type.isInstance(content)) {
      throw expected(description);
    }
    return type.cast(content);
  }
}
