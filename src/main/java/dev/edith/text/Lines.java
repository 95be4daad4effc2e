package dev.edith.text;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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

  private final List<String> lines = new ArrayList<>();
  // An unterminated last line holds the ending that it will take if a line comes to follow it.
  private final List<Boolean> crlf = new ArrayList<>();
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

  /** The text of these lines, each with a line feed after it. */
  public static String terminated(List<String> lines) {
    return lines.isEmpty() ? "" : String.join("\n", lines) + "\n";
  }

  /** How many lines the bytes have, or 0 if they are not text. */
  public static int count(byte[] bytes) {
    return Encoding.isText(bytes) ? of(bytes).size() : 0;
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
    splice(List.of(new Splice(from, to, added)));
  }

  /** Makes many splices in one pass. They index the lines as they are now, in rising order. */
  public void splice(List<Splice> splices) {
    int from = splices.isEmpty() ? 0 : splices.get(0).from();
    int to = from;
    Lines middle = new Lines();
    for (Splice splice : splices) {
      middle.appendRange(this, to, splice.from());
      middle.lines.addAll(splice.lines());
      to = splice.to();
      for (int i = 0; i < splice.lines().size(); i++) {
        int model = Math.max(0, Math.min(splice.from() + i, to - 1));
        middle.crlf.add(isEmpty() ? crlfWhenEmpty : isCrlf(model));
      }
    }
    replace(lines, from, to, middle.lines);
    replace(crlf, from, to, middle.crlf);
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
