package dev.edith.runner.junit.model;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads and writes the records of this package. None outlives one run of edith. */
public final class Serial {
  public static void save(Path file, Serializable value) throws IOException {
    Files.write(file, bytes(value));
  }

  public static <T> T load(Path file, Class<T> type) throws IOException {
    return read(new ByteArrayInputStream(Files.readAllBytes(file)), type);
  }

  public static byte[] bytes(Serializable value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  /** Reads the bytes of one value, and no more. */
  public static <T> T read(InputStream in, Class<T> type) throws IOException {
    try {
      return type.cast(new ObjectInputStream(in).readObject());
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
