package dev.edith.text;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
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

  private List<String> lines = new ArrayList<>();
  // An unterminated last line holds the ending that it will take if a line comes to follow it.
  private List<Boolean> crlf = new ArrayList<>();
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
      result.lines.add(text.substring(start, cr ? end - 1 : end));
      result.crlf.add(cr);
    }
    result.finalNewline = !result.isEmpty() && start == text.length();
    if (start < text.length()) {
      result.lines.add(text.substring(start));
      result.crlf.add(cr);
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
    return lines.get(index);
  }

  @Override
  public String set(int index, String line) {
    return lines.set(index, line);
  }

  @Override
  public int size() {
    return lines.size();
  }

  /** Whether the line ends with CRLF. An unterminated last line answers as the one before it. */
  public boolean isCrlf(int index) {
    return crlf.get(index);
  }

  public void setCrlf(int index, boolean value) {
    crlf.set(index, value);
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
    Objects.checkFromToIndex(from, to, size());
    replace(crlf, from, to, endings(new Splice(from, to, added)));
    replace(lines, from, to, added);
  }

  /** Makes many splices in one pass. They index the lines as they are now, in rising order. */
  public void splice(List<Splice> splices) {
    if (splices.size() == 1) {
      splice(splices.get(0).from(), splices.get(0).to(), splices.get(0).lines());
      return;
    }
    Lines result = new Lines();

    int next = 0;
    for (Splice splice : splices) {

      result.appendRange(this, next, splice.from());
      result.lines.addAll(splice.lines());
      result.crlf.addAll(endings(splice));
      next = splice.to();
    }
    result.appendRange(this, next, size());
    lines = result.lines;
    crlf = result.crlf;
  }

  /** Some of the lines, with their endings. */
  public Lines copy(int from, int to) {

    Lines copy = new Lines();
    copy.appendRange(this, from, to);
    copy.finalNewline = to > from && (to < size() || finalNewline);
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
    for (int i = 0; i < size(); i++) {
      out.append(get(i));
      if (i < size() - 1 || finalNewline) {
        out.append(keepEndings && isCrlf(i) ? "\r\n" : "\n");
      }
    }
    return out.toString();
  }

  private List<Boolean> endings(Splice splice) {
    List<Boolean> endings = new ArrayList<>();
    for (int i = 0; i < splice.lines().size(); i++) {
      int model = Math.min(splice.from() + i, splice.to() - 1);
      endings.add(isEmpty() ? crlfWhenEmpty : isCrlf(Math.max(0, model)));
    }
    return endings;
  }

  private void appendRange(Lines other, int from, int to) {
    lines.addAll(other.lines.subList(from, to));
    crlf.addAll(other.crlf.subList(from, to));
  }

  /** Moves the rest of the list only if its size changes. */
  private static <T> void replace(List<T> list, int from, int to, List<T> added) {
    int shared = Math.min(to - from, added.size());
    Collections.copy(list.subList(from, to), added.subList(0, shared));
    if (shared < to - from) {
      list.subList(from + shared, to).clear();
    }
    list.addAll(from + shared, added.subList(shared, added.size()));
  }
}
