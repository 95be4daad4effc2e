package dev.edith.text;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * The lines of a text, without their endings, to be edited in place.
 *
 * <p>Whatever is not edited comes out of {@link #toBytes} as it went in: each line's ending, the
 * byte order mark, bytes that are not UTF-8, and the absence of a final newline. Indexes count from
 * 0, and a bare carriage return is part of its line.
 */
public final class Lines extends AbstractList<String> implements RandomAccess {
  private static final String BOM = "\uFEFF";

  /** Replaces the lines from {@code from} up to, but not including, {@code to}. */
  public record Splice(int from, int to, List<String> lines) {}

  private String[] lines = new String[16];
  // An unterminated last line holds the ending that it will take if a line comes to follow it.
  private boolean[] crlf = new boolean[16];
  private int size;
  private boolean bom;
  private boolean finalNewline;
  private boolean crlfWhenEmpty;

  private Lines() {}

  public static Lines of(byte[] bytes) {
    return of(Utf8.decode(bytes));
  }

  public static Lines of(String text) {
    Lines result = new Lines();
    result.bom = text.startsWith(BOM);
    int start = result.bom ? 1 : 0;
    boolean cr = false;
    for (int end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      cr = end > start && text.charAt(end - 1) == '\r';
      result.append(text.substring(start, cr ? end - 1 : end), cr);
    }
    result.finalNewline = result.size > 0 && start == text.length();
    if (start < text.length()) {
      result.append(text.substring(start), cr);
    }
    result.crlfWhenEmpty = cr;
    return result;
  }

  /** How many lines the bytes have, or 0 if they are not text. */
  public static int count(byte[] bytes) {
    if (bytes.length == 0 || !Encoding.isText(bytes)) {
      return 0;
    }
    int count = 1;
    for (int i = 0; i < bytes.length - 1; i++) {
      count += bytes[i] == '\n' ? 1 : 0;
    }
    return count;
  }

  @Override
  public String get(int index) {
    return lines[Objects.checkIndex(index, size)];
  }

  @Override
  public int size() {
    return size;
  }

  /** Whether the line ends with CRLF. An unterminated last line answers as the one before it. */
  public boolean isCrlf(int index) {
    return crlf[Objects.checkIndex(index, size)];
  }

  public void setCrlf(int index, boolean value) {
    crlf[Objects.checkIndex(index, size)] = value;
  }

  public boolean hasBom() {
    return bom;
  }

  public void setBom(boolean value) {
    bom = value;
  }

  /** Whether the last line is terminated. Splicing leaves this as it is. */
  public boolean finalNewline() {
    return finalNewline;
  }

  public void setFinalNewline(boolean value) {
    finalNewline = value;
  }

  /**
   * Replaces a range of lines. A new line takes the ending of the line that it replaces, else of
   * the one above it, else of the one below.
   */
  public void splice(int from, int to, List<String> added) {
    Objects.checkFromToIndex(from, to, size);
    boolean[] endings = new boolean[added.size()];
    for (int i = 0; i < endings.length; i++) {
      endings[i] = endingFor(from, to, i);
    }
    int end = from + endings.length;
    reserve(size + end - to);
    if (end != to) {
      System.arraycopy(lines, to, lines, end, size - to);
      System.arraycopy(crlf, to, crlf, end, size - to);
      size += end - to;
    }
    for (int i = 0; i < endings.length; i++) {
      lines[from + i] = added.get(i);
      crlf[from + i] = endings[i];
    }
  }

  /** Makes many splices in one pass. They index the lines as they are now, in rising order. */
  public void splice(List<Splice> splices) {
    Lines result = new Lines();
    result.reserve(size);
    int next = 0;
    for (Splice splice : splices) {
      Objects.checkFromToIndex(splice.from(), splice.to(), size);
      result.appendRange(this, next, splice.from());
      for (int i = 0; i < splice.lines().size(); i++) {
        result.append(splice.lines().get(i), endingFor(splice.from(), splice.to(), i));
      }
      next = splice.to();
    }
    result.appendRange(this, next, size);
    lines = result.lines;
    crlf = result.crlf;
    size = result.size;
  }

  /** Some of the lines, with their endings. */
  public Lines copy(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    Lines copy = new Lines();
    copy.appendRange(this, from, to);
    copy.finalNewline = to > from && (to < size || finalNewline);
    return copy;
  }

  public byte[] toBytes() {
    return Utf8.encode(join(bom ? BOM : "", true));
  }

  /** The text with every line ending as {@code \n}, and no byte order mark. */
  public String toNormalText() {
    return join("", false);
  }

  private String join(String start, boolean keepEndings) {
    StringBuilder out = new StringBuilder(start);
    for (int i = 0; i < size; i++) {
      out.append(lines[i]);
      if (i < size - 1 || finalNewline) {
        out.append(keepEndings && crlf[i] ? "\r\n" : "\n");
      }
    }
    return out.toString();
  }

  private boolean endingFor(int from, int to, int offset) {
    if (to > from) {
      return crlf[Math.min(from + offset, to - 1)];
    }
    return size == 0 ? crlfWhenEmpty : crlf[Math.max(0, from - 1)];
  }

  private void append(String line, boolean cr) {
    reserve(size + 1);
    lines[size] = line;
    crlf[size++] = cr;
  }

  private void appendRange(Lines other, int from, int to) {
    reserve(size + to - from);
    System.arraycopy(other.lines, from, lines, size, to - from);
    System.arraycopy(other.crlf, from, crlf, size, to - from);
    size += to - from;
  }

  private void reserve(int capacity) {
    if (capacity > lines.length) {
      int grown = Math.max(capacity, lines.length * 2);
      lines = Arrays.copyOf(lines, grown);
      crlf = Arrays.copyOf(crlf, grown);
    }
  }
}
