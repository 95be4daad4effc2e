package dev.edith.patch.unified;

import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.util.io.BinaryDeltaInputStream;
import org.eclipse.jgit.util.io.BinaryHunkInputStream;

/** The data of a {@code GIT binary patch}: a file's new content or a delta, deflated, in Base85. */
final class BinaryHunk {
  private final Location at;
  private final boolean delta;
  private final int size;
  private final byte[] encoded;
  private final int end;

  /** Reads the hunk that starts at a line, and checks its data without keeping it inflated. */
  BinaryHunk(Source source, int line, int mostBytes) {
    at = source.at(line, 0);
    if (!startsAt(source, line)) {
      throw damaged();
    }
    String header = source.line(line).stripTrailing();
    String digits = header.substring(header.indexOf(' ') + 1);
    delta = header.startsWith("delta");
    size = digits.matches("\\d{1,9}") ? Integer.parseInt(digits) : -1;
    if (size > mostBytes || (size < 0 && digits.matches("\\d+"))) {
      throw tooLarge();
    }
    end = skip(source, line);
    StringBuilder text = new StringBuilder();
    for (int i = line + 1; i < end; i++) {
      text.append(source.line(i).stripTrailing()).append('\n');
    }
    encoded = Utf8.encode(text.toString());
    try (InputStream in = inflated()) {
      in.skipNBytes(size);
      if (size < 0 || in.read() >= 0) {
        throw damaged();
      }
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw damaged();
    }
  }

  static boolean startsAt(Source source, int line) {
    return line < source.size()
        && (source.line(line).startsWith("literal ") || source.line(line).startsWith("delta "));
  }

  /** The index of the line after the data of the hunk that starts at {@code line}. */
  static int skip(Source source, int line) {
    int end = line + 1;
    while (end < source.size() && isData(source.line(end).stripTrailing())) {
      end++;
    }
    return end;
  }

  int size() {
    return size;
  }

  int end() {
    return end;
  }

  byte[] applyTo(byte[] old, int mostBytes) {
    try (InputStream data = inflated();
        InputStream result = delta ? new BinaryDeltaInputStream(old, data) : data) {
      long expected =
          result instanceof BinaryDeltaInputStream in ? in.getExpectedResultSize() : size;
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
    return Problem.syntax(
        at, "this binary patch is truncated or damaged", "Write it again with git diff --binary.");
  }

  private Problem tooLarge() {
    return Limits.tooLarge("the inflated binary data of this patch", Limits.FILE_BYTES).at(at);
  }

  private InputStream inflated() {
    return new InflaterInputStream(new BinaryHunkInputStream(new ByteArrayInputStream(encoded)));
  }

  /** A letter for the length, and then groups of five. */
  private static boolean isData(String line) {
    return line.length() % 5 == 1 && line.indexOf(' ') < 0 && Character.isLetter(line.charAt(0));
  }
}
