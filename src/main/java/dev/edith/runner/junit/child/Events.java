package dev.edith.runner.junit.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;

/** Writes the events of docs/runner-protocol.md. */
record Events(OutputStream out) {
  void send(Map<String, ?> event) throws IOException {
    out.write((JSON.std.asString(event) + "\n").getBytes(UTF_8));
  }
}
