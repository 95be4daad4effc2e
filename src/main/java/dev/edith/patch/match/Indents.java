package dev.edith.patch.match;

import dev.edith.patch.Hunk;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Problem;
import dev.edith.text.Spaces;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Indents the added lines of a loose match as the file does: with its tabs or its spaces, and
 * shifted by as much as the matched lines were off.
 *
 * @param start where the hunk matches the lines, if indentation is ignored
 */
record Indents(String name, Hunk hunk, List<String> lines, int start) {
  private static final int USUAL_WIDTH = 4;

  /** An indent in the patch that starts with {@code from} starts with {@code to} in the file. */
  private record Shift(String from, String to) {
    static final Shift NONE = new Shift("", "");

    static Shift between(String patch, String file) {
      int a = patch.length();
      int b = file.length();
      while (a > 0 && b > 0 && patch.charAt(a - 1) == file.charAt(b - 1)) {
        a--;
        b--;
      }
      return new Shift(patch.substring(0, a), file.substring(0, b));
    }

    /** The line's indent, with this shift made at each of its levels. */
    String indentOf(String line) {
      return Typography.plain(line.substring(0, Spaces.indentEnd(line))).replace(from, to);
    }
  }

  Hunk fitted() {
    Shift level = level();
    Shift shift = shift(level);
    List<Splice> changes = new ArrayList<>();
    for (Splice change : hunk.changes()) {
      List<String> added = new ArrayList<>(change.lines());
      added.replaceAll(line -> line.isBlank() ? line : shifted(line, level, shift));
      changes.add(new Splice(change.from(), change.to(), added));
    }
    return new Hunk(hunk.at(), hunk.before(), changes);
  }

  /** Tabs for spaces or the reverse, if the patch has one kind where the file has the other. */
  private Shift level() {
    List<String> matched = lines.subList(start, start + hunk.before().size());
    List<String> written = new ArrayList<>(hunk.before());
    written.addAll(hunk.addedLines());
    char own = kind(written);
    char wanted = kind(step(matched) > 0 || kind(matched) != 0 ? matched : lines);
    if (own == 0 || wanted == 0 || own == wanted) {
      return Shift.NONE;
    }
    int width = step(own == ' ' ? written : lines);
    for (int i = 0; i < matched.size(); i++) {
      int spaces = Spaces.indentEnd((own == ' ' ? hunk.before() : matched).get(i));
      int tabs = Spaces.indentEnd((own == ' ' ? matched : hunk.before()).get(i));
      // A hunk that starts deep inside a block shows no single step.
      width = tabs > 0 && spaces == tabs * USUAL_WIDTH ? USUAL_WIDTH : width;
    }
    return own == ' ' ? new Shift(" ".repeat(width), "\t") : new Shift("\t", " ".repeat(width));
  }

  /** The removed lines decide. Without any, the context does, if it agrees. */
  private Shift shift(Shift level) {
    Set<Shift> shifts = new HashSet<>();
    hunk.changes().forEach(change -> collect(change.from(), change.to(), level, shifts));
    if (shifts.size() > 1) {
      throw refusal("its removed lines are off by different indents");
    } else if (shifts.isEmpty()) {
      collect(0, hunk.before().size(), level, shifts);
      // Context that is one space short has only lost the space that marks it.
      shifts.remove(new Shift("", " "));
    }
    return shifts.size() == 1 ? shifts.iterator().next() : Shift.NONE;
  }

  private void collect(int from, int to, Shift level, Set<Shift> shifts) {
    for (int i = from; i < to; i++) {
      String line = hunk.before().get(i);
      if (!line.isBlank()) {
        shifts.add(Shift.between(level.indentOf(line), Shift.NONE.indentOf(lines.get(start + i))));
      }
    }
  }

  private String shifted(String line, Shift level, Shift shift) {
    String indent = level.indentOf(line);
    // Where tabs and spaces are mixed, the width of any further level is unknown.
    boolean mixed = !shift.from.isEmpty() && !shift.to.isEmpty();
    if (mixed ? !indent.equals(shift.from) : !indent.startsWith(shift.from)) {
      throw refusal("an added line cannot be shifted as the matched lines are");
    }
    return shift.to
        + indent.substring(shift.from.length())
        + line.substring(Spaces.indentEnd(line));
  }

  private Problem refusal(String why) {
    String match = "the hunk matches " + name + ":" + (start + 1);
    return Problem.noMatch(name, match + " only if indentation is ignored, and " + why)
        .candidates(List.of(start + 1))
        .hint("Indent the hunk's lines as the file does.");
  }

  /** A tab or a space if the lines are indented with only that, and else 0. */
  private static char kind(List<String> lines) {
    boolean tabs = lines.stream().anyMatch(line -> line.startsWith("\t") && !line.isBlank());
    return tabs == (step(lines) > 0) ? 0 : tabs ? '\t' : ' ';
  }

  /** The least indent of spaces, or 0. A single space only aligns, as in a block comment. */
  private static int step(List<String> lines) {
    return lines.stream()
        .filter(line -> line.startsWith("  ") && !line.isBlank())
        .mapToInt(Spaces::indentEnd)
        .min()
        .orElse(0);
  }
}
