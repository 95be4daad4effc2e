package dev.edith.process;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a command printed on one stream, without ANSI escapes. Large output lies on disk. */
public final class Output implements AutoCloseable {
  private static final int IN_MEMORY = 1 << 20;
  private static final int HEAD = 2_000;
  private static final int TAIL = 6_000;
  private static final int LONGEST_CHARACTER = 4;

  private final Path spillFile;
  private final AnsiFilter filter = new AnsiFilter();
  private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
  private @Nullable FileChannel spill;
  private long received;
  private int size;

  Output(Path spillFile) {
    this.spillFile = spillFile;
  }

  void append(byte[] bytes, int length) throws IOException {
    received += length;
    int kept = filter.filter(bytes, length);
    size += kept;
    if (spill == null && size > IN_MEMORY) {
      spill = open(spillFile);
      write(spill, ByteBuffer.wrap(memory.toByteArray()));
    }
    if (spill == null) {
      memory.write(bytes, 0, kept);
    } else {
      write(spill, ByteBuffer.wrap(bytes, 0, kept));
    }
  }

  /** The bytes that arrived, escapes included. */
  long received() {
    return received;
  }

  public int size() {
    return size;
  }

  /** At most {@code length} bytes from {@code start} on. */
  public byte[] bytes(int start, int length) {
    int end = (int) Math.min(size, (long) start + length);
    if (spill == null) {
      return Arrays.copyOfRange(memory.toByteArray(), start, end);
    }
    ByteBuffer buffer = ByteBuffer.allocate(end - start);
    try {
      while (buffer.hasRemaining()) {
        if (spill.read(buffer, (long) start + buffer.position()) < 0) {
          throw new IOException("it was cut short");
        }
      }
    } catch (IOException e) {
      throw Problem.io("read a command's output", e);
    }
    return buffer.array();
  }

  /** Offers the output piece by piece, until the test accepts one. */
  public boolean anyPiece(Predicate<byte[]> test) {
    for (int start = 0; start < size; start += IN_MEMORY) {
      if (test.test(bytes(start, IN_MEMORY))) {
        return true;
      }
    }
    return false;
  }

  /** The whole text. If it is large it is mapped from disk, and takes no heap. */
  public CharSequence text() {
    if (spill == null) {
      return Utf8.decode(memory.toByteArray());
    }
    try (FileChannel chars = open(Path.of(spillFile + ".chars"))) {
      for (int start = 0; start < size; ) {
        byte[] piece = bytes(start, IN_MEMORY + LONGEST_CHARACTER);
        int end = piece.length > IN_MEMORY ? characterStart(piece, IN_MEMORY) : piece.length;
        String text = Utf8.decode(piece, 0, end);
        ByteBuffer buffer = ByteBuffer.allocate(text.length() * Character.BYTES);
        buffer.asCharBuffer().put(text);
        write(chars, buffer);
        start += end;
      }
      return chars.map(FileChannel.MapMode.READ_ONLY, 0, chars.size()).asCharBuffer();
    } catch (IOException e) {
      throw Problem.io("store a command's output", e);
    }
  }

  /** The text, with its middle left out if it is long. */
  public String excerpt() {
    if (size <= HEAD + TAIL + LONGEST_CHARACTER * 2) {
      return Utf8.decode(bytes(0, size));
    }
    byte[] head = bytes(0, HEAD + 1);
    byte[] tail = bytes(size - TAIL, TAIL);
    int headEnd = characterStart(head, HEAD);
    int tailStart = characterStart(tail, LONGEST_CHARACTER);
    int omitted = size - headEnd - (TAIL - tailStart);
    return Utf8.decode(head, 0, headEnd)
        + ("\n… " + omitted + " bytes left out …\n")
        + Utf8.decode(tail, tailStart, TAIL);
  }

  @Override
  public void close() {
    try {
      if (spill != null) {
        spill.close();
      }
    } catch (IOException e) {
      throw Problem.io("remove a command's output", e);
    }
  }

  private static int characterStart(byte[] bytes, int index) {
    for (int i = index; i > index - LONGEST_CHARACTER; i--) {
      if ((bytes[i] & 0xC0) != 0x80) {
        return i;
      }
    }
    return index;
  }

  private static FileChannel open(Path file) throws IOException {
    return FileChannel.open(file, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
  }

  private static void write(FileChannel channel, ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      channel.write(buffer);
    }
  }
}
