package dev.edith.report.json;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** An object to be written. Its fields keep their order. */
public final class JsonObject extends LinkedHashMap<String, @Nullable Object> {
  /** The value is a string, number, boolean, null, map, record, or a collection of those. */
  public JsonObject with(String name, @Nullable Object value) {
    put(name, value);
    return this;
  }

  public static JsonObject of(String name, @Nullable Object value) {
    return new JsonObject().with(name, value);
  }
}
