package dev.edith.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** What a command printed on one stream, without ANSI escapes. Large output lies on disk. */
public final class Output implements AutoCloseable {
  /** How many bytes to ask for at a time, so that a large output does not fill the heap. */
  public static final int PIECE = 1 << 20;

  private static final int HEAD = 2_000;
  private static final int TAIL = 6_000;
  private static final int LONGEST_CHARACTER = 4;

  /**
   * A control sequence, a string such as a window's title, or a short sequence. One that is cut
   * short ends at its line, so that it cannot hide what follows.
   */
  private static final Pattern ESCAPE =
      Pattern.compile("\\e(?:\\[[ -?]*+[@-~]?|[\\]P^_X][^\\a\\e\\n]*+\\a?|[ -/]*+[0-~]?)");

  private final Path scratch;
  private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
  private @Nullable RandomAccessFile spill;
  private long received;
  private int size;

  /** The start of an escape sequence that goes on in the next bytes, which tells its kind. */
  private String unfinished = "";

  Output(Path scratch) {
    this.scratch = scratch;
  }

  void append(byte[] bytes, int length) throws IOException {
    received += length;
    byte[] kept = withoutEscapes(new String(bytes, 0, length, ISO_8859_1)).getBytes(ISO_8859_1);
    size += kept.length;
    if (spill == null && size > PIECE) {
      spill = namelessFile();
      spill.write(memory.toByteArray());
    }
    if (spill == null) {
      memory.writeBytes(kept);
    } else {
      spill.write(kept);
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
    FileChannel file = spill.getChannel();
    ByteBuffer buffer = ByteBuffer.allocate(end - start);
    Io.run("read a command's output", () -> IOUtils.readFully(file.position(start), buffer));
    return buffer.array();
  }

  /** The whole text. If it is large it is mapped from disk, and takes no heap. */
  public CharSequence text() {
    if (spill == null) {
      return Utf8.decode(memory.toByteArray());
    }
    try (RandomAccessFile chars = namelessFile()) {
      for (int start = 0; start < size; ) {
        byte[] piece = bytes(start, PIECE + LONGEST_CHARACTER);
        int end = piece.length > PIECE ? characterStart(piece, PIECE) : piece.length;
        String text = Utf8.decode(piece, 0, end);
        ByteBuffer buffer = ByteBuffer.allocate(text.length() * Character.BYTES);
        buffer.asCharBuffer().put(text);
        chars.write(buffer.array());
        start += end;
      }
      return chars
          .getChannel()
          .map(FileChannel.MapMode.READ_ONLY, 0, chars.length())
          .asCharBuffer();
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
    Io.run("remove a command's output", () -> IOUtils.close(spill));
  }

  private String withoutEscapes(String arrived) {
    String text = unfinished + arrived;
    if (text.indexOf('\033') < 0) {
      return text;
    }
    StringBuilder kept = new StringBuilder();
    Matcher escape = ESCAPE.matcher(text);
    while (escape.find()) {
      int kind = Math.min(escape.start() + 2, escape.end());
      unfinished = escape.hitEnd() ? text.substring(escape.start(), kind) : "";
      escape.appendReplacement(kept, "");
    }
    return escape.appendTail(kept).toString();
  }

  private static int characterStart(byte[] bytes, int index) {
    for (int i = index; i > index - LONGEST_CHARACTER; i--) {
      if ((bytes[i] & 0xC0) != 0x80) {
        return i;
      }
    }
    return index;
  }

  private RandomAccessFile namelessFile() throws IOException {
    Path path = Files.createTempFile(scratch, "output", null);
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    Files.delete(path);
    return file;
  }
}
