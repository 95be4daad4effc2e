package dev.edith.patch.match;

import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Problem;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Indents the added lines of a loose match as the file does: with its tabs or its spaces, and
 * shifted by as much as the matched lines were off.
 */
final class Indents {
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
  }

  private final String name;
  private final Hunk hunk;
  private final List<String> lines;
  private final int start;

  /** One level of indentation in the patch, and what the file has for it. */
  private final Shift level;

  private Indents(String name, Hunk hunk, List<String> lines, int start) {
    this.name = name;
    this.hunk = hunk;
    this.lines = lines;
    this.start = start;
    this.level = level();
  }

  /** The hunk as it fits at {@code start}, where it matches if indentation is ignored. */
  static Hunk fit(Hunk hunk, String name, List<String> lines, int start) {
    Indents indents = new Indents(name, hunk, lines, start);
    Shift shift = indents.shift();
    List<Splice> changes = new ArrayList<>();
    for (Splice change : hunk.changes()) {
      List<String> added = new ArrayList<>();
      for (String line : change.lines()) {
        added.add(line.isBlank() ? line : indents.shifted(line, shift));
      }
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
      int spaces = Margin.width((own == ' ' ? hunk.before() : matched).get(i));
      int tabs = Margin.width((own == ' ' ? matched : hunk.before()).get(i));
      // A hunk that starts deep inside a block shows no single step.
      width = tabs > 0 && spaces == tabs * USUAL_WIDTH ? USUAL_WIDTH : width;
    }
    return own == ' ' ? new Shift(" ".repeat(width), "\t") : new Shift("\t", " ".repeat(width));
  }

  /** The removed lines decide. Without any, the context does, if it agrees. */
  private Shift shift() {
    Set<Shift> shifts = new HashSet<>();
    for (Splice change : hunk.changes()) {
      collect(change.from(), change.to(), shifts);
    }
    if (shifts.size() > 1) {
      throw refusal("its removed lines are off by different indents");
    }
    if (shifts.isEmpty()) {
      collect(0, hunk.before().size(), shifts);
      // Context that is one space short has only lost the space that marks it.
      shifts.remove(new Shift("", " "));
    }
    return shifts.size() == 1 ? shifts.iterator().next() : Shift.NONE;
  }

  private void collect(int from, int to, Set<Shift> shifts) {
    for (int i = from; i < to; i++) {
      if (!hunk.before().get(i).isBlank()) {
        shifts.add(Shift.between(converted(hunk.before().get(i)), indent(lines.get(start + i))));
      }
    }
  }

  private String shifted(String line, Shift shift) {
    String indent = converted(line);
    // Where tabs and spaces are mixed, the width of any further level is unknown.
    boolean mixed = !shift.from().isEmpty() && !shift.to().isEmpty();
    if (mixed ? !indent.equals(shift.from()) : !indent.startsWith(shift.from())) {
      throw refusal("an added line cannot be shifted as the matched lines are");
    }
    return shift.to()
        + indent.substring(shift.from().length())
        + line.substring(Margin.width(line));
  }

  private String converted(String line) {
    return level.from().isEmpty() ? indent(line) : indent(line).replace(level.from(), level.to());
  }

  private Problem refusal(String why) {
    String place = name + ":" + (start + 1);
    return new Problem(
            Problem.Kind.NO_MATCH,
            "the hunk matches " + place + " only if indentation is ignored, and " + why)
        .inFile(name)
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
        .mapToInt(Margin::width)
        .min()
        .orElse(0);
  }

  private static String indent(String line) {
    return Typography.plain(line.substring(0, Margin.width(line)));
  }
}
