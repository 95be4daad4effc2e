package dev.edith.edit;

import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Replaces ranges of a file's text, in rising order, and carries the result back to its lines. A
 * line ending outside those ranges stays as it was; a new one follows the line that it is put in.
 */
final class Rewrite {
  private final Lines lines;
  private final int from;
  private final String searched;

  /** The searched text and the line below it, to which a replacement may join its last line. */
  private final String text;

  private final List<String> result = new ArrayList<>();
  private final BitSet crlf = new BitSet();
  private final StringBuilder open = new StringBuilder();
  private boolean openIsTouched;
  private int kept;

  /** The index of the first line that {@code result} replaces; -1 before any replacement. */
  private int first = -1;

  /** How far the text has been consumed, and the index of the line that this lies in. */
  private int position;

  private int line;

  /** Works on the lines from index {@code from} up to {@code to}. */
  Rewrite(Lines lines, int from, int to) {
    this.lines = lines;
    this.from = from;
    this.searched = lines.copy(from, to).toNormalText();
    this.text = to == lines.size() ? searched : searched + lines.copy(to, to + 1).toNormalText();
  }

  String text() {
    return searched;
  }

  /** The index of the line that holds this offset of the text. */
  int lineOf(int offset) {
    int index = from;
    for (int i = text.indexOf('\n'); i >= 0 && i < offset; i = text.indexOf('\n', i + 1)) {
      index++;
    }
    return index;
  }

  void replace(int start, int end, String replacement) {
    if (first < 0) {
      first = lineOf(start);
      line = first;
      position = text.lastIndexOf('\n', start - 1) + 1;
    }
    keepUpTo(start);
    int startLine = line;
    for (; position < end; position++) {
      line += text.charAt(position) == '\n' ? 1 : 0;
    }
    // Line feeds pair up with those that they replace, as far as there are any.
    int lastEnding = Math.max(startLine, line - 1);
    for (int i = 0, ending = startLine; i < replacement.length(); i++) {
      openIsTouched = true;
      if (replacement.charAt(i) == '\n') {
        closeLine(Math.min(ending++, lastEnding));
      } else {
        open.append(replacement.charAt(i));
      }
    }
    openIsTouched = true;
  }

  /** Writes the result to the lines. */
  void finish() {
    int lineEnd = text.indexOf('\n', position);
    keepUpTo(lineEnd < 0 ? text.length() : lineEnd + 1);
    if (lineEnd < 0) {
      boolean terminated = open.isEmpty();
      if (!terminated) {
        closeLine(line);
      }
      line = lines.size();
      if (!text.isEmpty() || !result.isEmpty()) {
        lines.setFinalNewline(terminated);
      }
    }
    lines.splice(first, line, result);
    for (int i = 0; i < result.size(); i++) {
      lines.setCrlf(first + i, crlf.get(i));
    }
  }

  int added() {
    return result.size() - kept;
  }

  int removed() {
    return line - first - kept;
  }

  private void keepUpTo(int end) {
    for (; position < end; position++) {
      if (text.charAt(position) == '\n') {
        kept += openIsTouched ? 0 : 1;
        closeLine(line++);
      } else {
        open.append(text.charAt(position));
      }
    }
  }

  private void closeLine(int endingOf) {
    crlf.set(result.size(), !lines.isEmpty() && lines.isCrlf(Math.min(endingOf, lines.size() - 1)));
    result.add(open.toString());
    open.setLength(0);
    openIsTouched = false;
  }
}
