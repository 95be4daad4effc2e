package dev.edith.patch.unified;

import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.util.io.BinaryDeltaInputStream;
import org.eclipse.jgit.util.io.BinaryHunkInputStream;

/**
 * The data of a {@code GIT binary patch}: a file's new content or a delta, deflated, in Base85. It
 * stands from line index {@code line} up to {@code end}.
 */
record BinaryHunk(Source source, int line, int end) {
  /** Finds its end: each line of data has a letter for its length, and then groups of five. */
  static BinaryHunk at(Source source, int line) {
    int end = source.find(line + 1, it -> !it.stripTrailing().matches("\\p{L}(\\S{5})*+"));
    return new BinaryHunk(source, line, Math.max(end, line + 1));
  }

  static boolean opens(String text) {
    return text.startsWith("literal ") || text.startsWith("delta ");
  }

  byte[] applyTo(byte[] old, int mostBytes) {
    boolean delta = source.line(line).startsWith("delta");
    try (InputStream data = inflated();
        InputStream result = delta ? new BinaryDeltaInputStream(old, data) : data) {
      long expected =
          result instanceof BinaryDeltaInputStream in
              ? in.getExpectedResultSize()
              : size(mostBytes);
      if (expected < 0 || expected > mostBytes) {
        throw tooLarge();
      }
      byte[] bytes = new byte[(int) expected];
      if (result.readNBytes(bytes, 0, bytes.length) < expected || result.read() >= 0) {
        throw damaged();
      }
      return bytes;
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw damaged();
    }
  }

  Problem damaged() {
    return source.error(line, "this binary patch is truncated or damaged", DiffParser.WITH_DATA);
  }

  /** The size that its first line states. */
  int size(int mostBytes) {
    String header = source.lineOrEmpty(line).stripTrailing();
    String digits = header.substring(header.indexOf(' ') + 1);
    if (!opens(header) || !digits.matches("\\d+")) {
      throw damaged();
    } else if (digits.length() > 9 || Integer.parseInt(digits) > mostBytes) {
      throw tooLarge();
    }
    return Integer.parseInt(digits);
  }

  private Problem tooLarge() {
    return Limits.tooLarge("the inflated binary data of this patch", Limits.FILE_BYTES)
        .at(source.at(line, 0));
  }

  private InputStream inflated() {
    StringBuilder text = new StringBuilder();
    source
        .lines()
        .subList(line + 1, end)
        .forEach(it -> text.append(it.stripTrailing()).append('\n'));
    InputStream encoded = new ByteArrayInputStream(Utf8.encode(text.toString()));
    return new InflaterInputStream(new BinaryHunkInputStream(encoded));
  }
}
