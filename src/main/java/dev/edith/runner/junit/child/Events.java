package dev.edith.runner.junit.child;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.BitSet;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the events of docs/runner-protocol.md. */
final class Events {
  private final JsonGenerator json;

  Events(OutputStream out) throws IOException {
    json = new JsonFactory().setRootValueSeparator("").createGenerator(out);
  }

  /** The values are strings, numbers and booleans, and maps, collections and bit sets of those. */
  void send(Map<String, ?> event) throws IOException {
    write(event);
    json.writeRaw('\n');
    json.flush();
  }

  private void write(@Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> fields) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        json.writeFieldName(field.getKey().toString());
        write(field.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item);
      }
      json.writeEndArray();
    } else if (value instanceof BitSet numbers) {
      json.writeArray(numbers.stream().toArray(), 0, numbers.cardinality());
    } else {
      json.writeObject(value);
    }
  }
}
