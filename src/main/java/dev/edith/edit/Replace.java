package dev.edith.edit;

import dev.edith.edit.EditSection.Instruction;
import dev.edith.regex.PythonRegex;
import dev.edith.regex.PythonRegex.Match;
import dev.edith.regex.Template;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** REPLACE: Python's {@code re.sub} over the file's text, with every line ending as a line feed. */
record Replace(PythonRegex regex, Template template, boolean all, Location at)
    implements Instruction {
  /** The search for a second match may not hold the edit up. */
  private static final Duration SECOND_LOOK = Limits.REGEX_TIME.dividedBy(10);

  @Override
  public void applyTo(EditTarget target) {
    Rewrite rewrite = new Rewrite(target.lines, target.from(), target.to());
    PythonRegex.Search search = regex.matchesIn(rewrite.searched);
    Match match = search.next();
    if (match == null) {
      throw Misses.of(this, target);
    }

    for (; match != null; match = all ? search.next() : null) {
      String replacement = template.expand(match);
      target.grow((long) replacement.length() - (match.end() - match.start()), at);
      rewrite.replace(match.start(), match.end(), replacement);
    }
    List<Splice> splices = rewrite.finish();
    Match second = all || target.isConfined() ? null : another(search);
    if (second != null) {
      target.warnAmbiguous("REPLACE", at, splices.get(0).from(), rewrite.reach(second.start()));
    }
    target.splice("REPLACE", splices, -1);
  }

  private static @Nullable Match another(PythonRegex.Search search) {
    try {
      return search.within(SECOND_LOOK).next();
    } catch (Problem pastLimit) {
      return null;
    }
  }

  /**
   * Turns replacements in a file's text, made in rising order, into splices of its lines. A line
   * ending outside the replaced ranges stays as it was; a new one follows the line that it is put
   * in.
   */
  private static final class Rewrite {
    final String searched;
    private final Lines lines;

    /** The searched text and the line below it, to which a replacement may join its last line. */
    private final String text;

    /** One for each line that a range touches, with the new lines that take its ending. */
    private final List<Splice> splices = new ArrayList<>();

    /** The new line that has not ended yet, up to {@code position} in the old text. */
    private final StringBuilder open = new StringBuilder();

    private int position;

    /** The index of the line that was reached last, and the offset of its end. */
    private int line;

    private int lineEnd = -1;

    /** Works on the lines from index {@code from} up to {@code to}. */
    Rewrite(Lines lines, int from, int to) {
      this.lines = lines;
      searched = lines.copy(from, to).toNormalText();
      text = to == lines.size() ? searched : searched + lines.copy(to, to + 1).toNormalText();
      line = from - 1;
    }

    /** Moves on to the line that holds this offset, and returns its index. */
    int reach(int offset) {
      for (; lineEnd < offset; line++) {
        int next = text.indexOf('\n', lineEnd + 1);
        lineEnd = next < 0 ? text.length() : next;
      }
      return line;
    }

    void replace(int start, int end, String replacement) {
      if (start > lineEnd) {
        if (!splices.isEmpty()) {
          finishLine();
        }
        touch(reach(start));
        position = text.lastIndexOf('\n', start - 1) + 1;
      }
      open.append(text, position, start);
      position = end;
      int first = splices.size() - 1;
      while (lineEnd < end) {
        touch(reach(lineEnd + 1));
      }
      // Line feeds pair up with those that they replace, as far as there are any.
      int last = Math.max(first, splices.size() - 2);
      String[] pieces = replacement.split("\n", -1);
      open.append(pieces[0]);
      for (int i = 1; i < pieces.length; i++) {
        endLine(Math.min(first + i - 1, last));
        open.append(pieces[i]);
      }
    }

    /** The splices. Whether the file ends in a newline is set at once. */
    List<Splice> finish() {
      finishLine();
      return splices;
    }

    private void finishLine() {
      open.append(text, position, lineEnd);
      boolean isLast = lineEnd == text.length();
      boolean terminated = open.isEmpty();
      if (!isLast || !terminated) {
        endLine(splices.size() - 1);
      }
      if (isLast && !(text.isEmpty() && splices.get(0).lines().isEmpty())) {
        lines.setFinalNewline(terminated);
      }
    }

    /** After a final newline, the text has one line more than the file. */
    private void touch(int index) {
      splices.add(new Splice(index, Math.min(index + 1, lines.size()), new ArrayList<>()));
    }

    private void endLine(int splice) {
      splices.get(splice).lines().add(open.toString());
      open.setLength(0);
    }
  }
}
