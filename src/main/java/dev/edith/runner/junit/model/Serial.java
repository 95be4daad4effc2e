package dev.edith.runner.junit.model;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads and writes the records of this package. None outlives one run of edith. */
public final class Serial {
  private Serial() {}

  public static void save(Path file, Serializable value) throws IOException {
    try (ObjectOutputStream out = writer(Files.newOutputStream(file))) {
      out.writeObject(value);
    }
  }

  public static <T> T load(Path file, Class<T> type) throws IOException {
    try (ObjectInputStream in = reader(Files.newInputStream(file))) {
      return read(in, type);
    }
  }

  public static ObjectOutputStream writer(OutputStream out) throws IOException {
    return new ObjectOutputStream(new BufferedOutputStream(out));
  }

  public static ObjectInputStream reader(InputStream in) throws IOException {
    return new ObjectInputStream(new BufferedInputStream(in));
  }

  /** Neither end of the stream holds on to the value afterwards. */
  public static void send(ObjectOutputStream out, Serializable value) throws IOException {
    out.reset();
    out.writeObject(value);
    out.flush();
  }

  public static <T> T read(ObjectInputStream in, Class<T> type) throws IOException {
    try {
      return type.cast(in.readObject());
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
