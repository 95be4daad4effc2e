package dev.edith.patch.envelope;

import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Problem;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.List;

/** Shifts the added lines of a loose match by as much as its removed lines were off. */
final class Indents {
  /** An indent in the patch that starts with {@code from} starts with {@code to} in the file. */
  private record Shift(String from, String to) {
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
  private final int start;

  private Indents(String name, Hunk hunk, int start) {
    this.name = name;
    this.hunk = hunk;
    this.start = start;
  }

  /** The hunk as it fits at {@code start}, where it matches if indentation is ignored. */
  static Hunk fit(Hunk hunk, String name, List<String> lines, int start) {
    Indents indents = new Indents(name, hunk, start);
    Shift shift = indents.shift(lines);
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

  private Shift shift(List<String> lines) {
    Shift shift = null;
    for (Splice change : hunk.changes()) {
      for (int i = change.from(); i < change.to(); i++) {
        if (hunk.before().get(i).isBlank()) {
          continue;
        }
        Shift own = Shift.between(indent(hunk.before().get(i)), indent(lines.get(start + i)));
        if (shift != null && !(shift.from().equals(own.from()) && shift.to().equals(own.to()))) {
          throw refusal("its removed lines are off by different indents");
        }
        shift = own;
      }
    }
    return shift == null ? new Shift("", "") : shift;
  }

  private String shifted(String line, Shift shift) {
    String indent = indent(line);
    // Where tabs stand for spaces, the width of any further level is unknown.
    boolean converts = !shift.from().isEmpty() && !shift.to().isEmpty();
    if (converts ? !indent.equals(shift.from()) : !indent.startsWith(shift.from())) {
      throw refusal("an added line cannot be shifted as the removed lines are");
    }
    return shift.to() + indent.substring(shift.from().length()) + line.substring(indent.length());
  }

  private Problem refusal(String why) {
    String place = name + ":" + (start + 1);
    return new Problem(
            Problem.Kind.NO_MATCH,
            "the hunk matches " + place + " only if indentation is ignored, and " + why)
        .at(hunk.at())
        .inFile(name)
        .candidates(List.of(start + 1))
        .hint("Indent the hunk's lines as the file does.");
  }

  private static String indent(String line) {
    return Typography.plain(line.substring(0, Margin.width(line)));
  }
}
